import type { CallExpression, Node, PropertyAccessExpression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { filesMatching } from './files-matching.js'
import { allTables, type AppTable, typeAt } from './tables.js'

// The properties of Drizzle's inferred rows have no declaration. But each row type has symbols of its own, which a
// spread or an intersection keeps, so a property is looked up among those of the app's tables and queries.

type TablesByProperty = Map<Symbol['id'], AppTable>

/** The table of a property of `$inferSelect`, `returning()` or a relational query's result. */
export function tableOfFetched(reflector: Reflector, { id }: Symbol): AppTable | undefined {
  return (
    reflector.memo(wholeRows, 0, () => wholeRows(reflector)).get(id) ??
    reflector.memo(queriedRows, 0, () => queriedRows(reflector)).get(id)
  )
}

function wholeRows(reflector: Reflector): TablesByProperty {
  return new Map(
    allTables(reflector).flatMap((table) =>
      (typeAt(reflector, table.type, '$inferSelect')?.getProperties() ?? []).map(
        ({ id }) => [id, table] as const,
      ),
    ),
  )
}

function isQuery(node: Node): node is CallExpression & { expression: PropertyAccessExpression } {
  if (!is.isCallExpression(node) || !is.isPropertyAccessExpression(node.expression)) return false
  return ['findMany', 'findFirst'].includes(node.expression.name.text)
}

function queriedRows(reflector: Reflector): TablesByProperty {
  const origins: TablesByProperty = new Map()
  const queries = filesMatching(reflector, /\bquery\b/).flatMap((file) => findAll(file, isQuery))
  const builders = reflector.typesAt(queries.map(({ expression }) => expression.expression))
  for (const [index, builder] of builders.entries()) {
    if (builder.getSymbol()?.name !== 'RelationalQueryBuilder' || !builder.isTypeReference()) continue
    const given = reflector.checker.getTypeArguments(builder)
    const position = given.findIndex((each) => each.getProperty('tsName') && each.getProperty('relations'))
    const result = reflector.checker.getAwaitedType(reflector.typesAt([queries[index]!])[0]!)
    if (position > 0 && result) note(reflector, origins, result, given[position]!, given[position - 1]!)
  }
  return origins
}

/** `config` describes one table of the relational `schema`. */
function note(
  reflector: Reflector,
  origins: TablesByProperty,
  result: Type,
  config: Type,
  schema: Type,
): void {
  const one = result.getNonNullableType()
  const row = one.getNumberIndexType() ?? one
  const columns = typeAt(reflector, config, 'columns')
  const table = allTables(reflector).find(({ type }) => typeAt(reflector, type, '_', 'columns') === columns)
  for (const property of row.getProperties()) {
    if (table?.columns.has(property.name)) origins.set(property.id, table)
    const target = typeAt(reflector, config, 'relations', property.name, 'referencedTableName')
    if (!target) continue
    const related = reflector.checker
      .getTypeOfSymbol(schema.getProperties())
      .filter((each) => typeAt(reflector, each, 'dbName') === target)
    // Tables of one name in two database schemas cannot be told apart.
    if (related.length === 1)
      note(reflector, origins, reflector.checker.getTypeOfSymbol(property), related[0]!, schema)
  }
}
