import type { Node, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import type { ColumnNode, FieldNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { declaredName, registerValue } from '../../checker/register-value.js'
import { findAll } from '../../checker/syntax.js'
import { modelTables } from './tables.js'
import { type ColumnOrigin, traceColumn } from './trace-column.js'

type ColumnDetails = Pick<FieldNode, 'models' | 'column'>

/**
 * What a property has to do with a model's table. `Partial<User>`, `{ ...user }` and Drizzle's rows are no models to
 * the checker, but a hidden column stays hidden in them.
 */
export function readColumn(reflector: Reflector, container: Type, property: Symbol): ColumnDetails {
  if (modelTables(reflector).length === 0) return {}
  const origin = traceColumn(reflector, container, property)
  if (!origin) return {}
  const column = describeColumn(reflector, origin, property)
  const details: ColumnDetails = {}
  if (needsRunningModels(origin, property)) {
    const models = origin.tables.flatMap((table) => table.models)
    if (models.length > 0) details.models = models.map((model) => registerValue(reflector, model))
  }
  if (Object.keys(column).length > 0) details.column = column
  return details
}

function describeColumn(reflector: Reflector, origin: ColumnOrigin, property: Symbol): ColumnNode {
  const column: ColumnNode = {}
  const hidingTable = origin.tables.find((table) => table.hidden.has(origin.column) && !table.hasVagueHidden)
  // The warning about a broken model has a code that does not stop an app under `strict: true`.
  const isGuess = origin.isGuess && !hidingTable?.isOfBrokenModel
  if (hidingTable && isGuess) column.maybeHiddenBy = declaredName(hidingTable.models[0]!)
  else if (hidingTable) column.hidden = true
  if (origin.isDeclared) column.chosen = chosenProperties(reflector).get(property.id) ?? 'unasked'
  return column
}

/** Start-up asks the model classes about a field of `Partial<User>`, and about a column that only they know to be hidden. */
function needsRunningModels(origin: ColumnOrigin, property: Symbol): boolean {
  if (origin.isDeclared) return true
  if (origin.isGuess || origin.column !== property.name) return false
  const hidingTables = origin.tables.filter(({ hidden }) => hidden.has(origin.column))
  return hidingTables.length > 0 && hidingTables.every(({ hasVagueHidden }) => hasVagueHidden)
}

/** The properties that a `Pick` names or a `Required` demands. The source must tell: to the checker, `Omit` is a `Pick` too. */
function chosenProperties(reflector: Reflector): Map<Symbol['id'], 'picked' | 'required'> {
  const files = reflector.search.inImports([/\b(?:Pick|Required)</])
  return reflector.memo(chosenProperties, files, () => {
    const entries = files.flatMap((file) => [
      ...reflector.memo(chosenIn, file, () => chosenIn(reflector, file)),
    ])
    return new Map(entries)
  })
}

function chosenIn(reflector: Reflector, file: SourceFile): Map<Symbol['id'], 'picked' | 'required'> {
  const nodes = findAll(file, isPickOrRequired)
  const chosen = new Map<Symbol['id'], 'picked' | 'required'>()
  for (const [index, type] of reflector.typesAt(nodes).entries()) {
    const how = nodes[index]!.getText().startsWith('Pick') ? 'picked' : 'required'
    for (const { id } of type.getProperties()) chosen.set(id, how)
  }
  return chosen
}

function isPickOrRequired(node: Node): node is Node {
  const isReference = is.isTypeReferenceNode(node) || is.isExpressionWithTypeArguments(node)
  return isReference && /^(?:Pick|Required)</.test(node.getText())
}
