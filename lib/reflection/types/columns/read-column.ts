import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import type { ColumnNode, FieldNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { declaredName, registerValue } from '../../checker/register-value.js'
import { findAll } from '../../checker/syntax.js'
import { filesMatching } from './files-matching.js'
import { modelTables } from './tables.js'
import { traceColumn } from './trace-column.js'

/**
 * What a property has to do with a model's table. `Partial<User>`, `{ ...user }` and Drizzle's rows are no models to
 * the checker, but a hidden column stays hidden in them.
 */
export function readColumn(
  reflector: Reflector,
  parent: Type,
  symbol: Symbol,
): Pick<FieldNode, 'models' | 'column'> {
  if (modelTables(reflector).length === 0) return {}
  const origin = traceColumn(reflector, parent, symbol)
  if (!origin) return {}
  const hiding = origin.tables.filter(({ hidden }) => hidden.has(origin.column))
  const column: ColumnNode = {}
  const certain = hiding.find(({ isVague }) => !isVague)
  if (certain && origin.isGuess) column.maybeHiddenBy = declaredName(certain.models[0]!)
  else if (certain) column.hidden = true
  if (origin.isDeclared) column.chosen = askedFor(reflector).get(symbol.id) ?? 'unasked'

  const mustAskClass = !certain && hiding.length > 0 && !origin.isGuess && origin.column === symbol.name
  const models = origin.isDeclared || mustAskClass ? origin.tables.flatMap((table) => table.models) : []
  return {
    ...(models.length > 0 && { models: models.map((model) => registerValue(reflector, model)) }),
    ...(Object.keys(column).length > 0 && { column }),
  }
}

/** The properties that a `Pick` names or a `Required` demands. To the checker, `Omit` is a `Pick` too. */
function askedFor(reflector: Reflector): Map<Symbol['id'], 'picked' | 'required'> {
  return reflector.memo(askedFor, 0, () => {
    const isAsking = (node: Node): node is Node =>
      (is.isTypeReferenceNode(node) || is.isExpressionWithTypeArguments(node)) &&
      /^(?:Pick|Required)</.test(node.getText())
    const nodes = filesMatching(reflector, /\b(?:Pick|Required)</)
      .filter(({ fileName }) => !fileName.includes('/node_modules/'))
      .flatMap((file) => findAll(file, isAsking))
    return new Map(
      reflector.typesAt(nodes).flatMap((type, index) => {
        const asked = nodes[index]!.getText().startsWith('Pick') ? 'picked' : 'required'
        return type.getProperties().map(({ id }) => [id, asked] as const)
      }),
    )
  })
}
