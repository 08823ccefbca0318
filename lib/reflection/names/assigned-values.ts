import { type Node, NodeFlags } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { findAll, isFunction, nameOf, unwrap } from '../checker/syntax.js'
import { isAssignment, valueAssignedTo } from './expression-syntax.js'
import { referencesTo } from './local-declarations.js'

/** The expressions that give a declaration its value: its initializer, and for a `let` each later assignment. */
export function assignedValues(declaration: Node): Node[] {
  if (is.isShorthandPropertyAssignment(declaration)) return [declaration.name]
  if (is.isExportAssignment(declaration)) return [declaration.expression]

  const { initializer } = declaration as { initializer?: Node }
  if (is.isPropertyDeclaration(declaration) && !initializer) return functionsAssignedTo(declaration)
  return [initializer, ...reassignmentsOf(declaration)].filter((value) => value !== undefined)
}

function reassignmentsOf(declaration: Node): (Node | undefined)[] {
  if (!is.isVariableDeclaration(declaration)) return []
  if (declaration.parent.flags & NodeFlags.Const) return []
  return referencesTo(declaration).map(valueAssignedTo)
}

/** The function in `this.find = (id) => …`. What a constructor is handed, as in `this.find = find`, stays unknown. */
function functionsAssignedTo(field: Node): Node[] {
  return findAll(field.parent, isAssignment)
    .filter(({ left }) => left.getText() === `this.${nameOf(field)}`)
    .map(({ right }) => unwrap(right))
    .filter(isFunction)
}
