import type { CallExpression, Node, PropertyAccessExpression, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { typeAtPath } from '../../checker/type-parts.js'
import { allTables, type AppTable } from './tables.js'

// The properties of Drizzle's inferred rows have no declaration. But each row type has symbols of its own, which a
// spread or an intersection keeps, so a property is looked up among those of the app's tables and queries.

type TablesByProperty = Map<Symbol['id'], AppTable>

/** A call such as `db.query.users.findMany()`. */
type FindCall = CallExpression & { expression: PropertyAccessExpression }

/** The type arguments of Drizzle's `RelationalQueryBuilder`. */
interface RelationalTable {
  /** Has a property for each of the app's tables, whose type is such a `config`. */
  schema: Type
  /** Describes one table: its `dbName`, its `columns` and its `relations`. */
  config: Type
}

/** The table that a property is a column of, in `$inferSelect`, `returning()` or a relational query's result. */
export function tableOfFetched(reflector: Reflector, { id }: Symbol): AppTable | undefined {
  return reflector.once(propertiesOfWholeRows).get(id) ?? tableOfQueried(reflector, id)
}

function tableOfQueried(reflector: Reflector, id: Symbol['id']): AppTable | undefined {
  for (const file of reflector.search.inImports([/\bquery\b/], 'drizzle-orm')) {
    const tables = reflector.memo(propertiesOfQueriedRows, file, () =>
      propertiesOfQueriedRows(reflector, file),
    )
    if (tables.has(id)) return tables.get(id)
  }
  return undefined
}

function propertiesOfWholeRows(reflector: Reflector): TablesByProperty {
  const tables: TablesByProperty = new Map()
  for (const table of allTables(reflector)) {
    const row = typeAtPath(reflector, table.type, '$inferSelect')
    if (!row) continue
    for (const { id } of row.getProperties()) tables.set(id, table)
  }
  return tables
}

function propertiesOfQueriedRows(reflector: Reflector, file: SourceFile): TablesByProperty {
  const tables: TablesByProperty = new Map()
  const calls = findAll(file, isFindCall)
  const builders = reflector.typesAt(calls.map(({ expression }) => expression.expression))
  for (const [index, builder] of builders.entries()) {
    const queried = queriedTable(reflector, builder)
    if (!queried) continue
    const result = reflector.checker.getAwaitedType(reflector.typeAt(calls[index]!))
    if (result) addRowProperties(reflector, tables, result, queried)
  }
  return tables
}

function isFindCall(node: Node): node is FindCall {
  if (!is.isCallExpression(node) || !is.isPropertyAccessExpression(node.expression)) return false
  return ['findMany', 'findFirst'].includes(node.expression.name.text)
}

/** The table behind the type of `db.query.users`. Dialects differ in the type arguments that come before these two. */
function queriedTable(reflector: Reflector, builder: Type): RelationalTable | undefined {
  if (builder.getSymbol()?.name !== 'RelationalQueryBuilder' || !builder.isTypeReference()) return undefined
  const typeArguments = reflector.checker.getTypeArguments(builder)
  const position = typeArguments.findIndex(
    (each) => each.getProperty('tsName') && each.getProperty('relations'),
  )
  if (position < 1) return undefined
  return { schema: typeArguments[position - 1]!, config: typeArguments[position]! }
}

/** Notes the table of each column in a query's result, and goes on into the rows that `with: { posts: true }` adds. */
function addRowProperties(
  reflector: Reflector,
  tables: TablesByProperty,
  result: Type,
  queried: RelationalTable,
): void {
  const rowOrRows = result.getNonNullableType()
  const row = rowOrRows.getNumberIndexType() ?? rowOrRows
  const columns = typeAtPath(reflector, queried.config, 'columns')
  const table = allTables(reflector).find(
    ({ type }) => typeAtPath(reflector, type, '_', 'columns') === columns,
  )
  for (const property of row.getProperties()) {
    if (table?.columns.has(property.name)) tables.set(property.id, table)
    const related = relatedTable(reflector, queried, property.name)
    if (related) addRowProperties(reflector, tables, reflector.checker.getTypeOfSymbol(property), related)
  }
}

function relatedTable(
  reflector: Reflector,
  { schema, config }: RelationalTable,
  relation: string,
): RelationalTable | undefined {
  const tableName = typeAtPath(reflector, config, 'relations', relation, 'referencedTableName')
  if (!tableName) return undefined
  const configs = reflector.checker.getTypeOfSymbol(schema.getProperties())
  const named = configs.filter((each) => typeAtPath(reflector, each, 'dbName') === tableName)
  // Tables of one name in two database schemas cannot be told apart.
  return named.length === 1 ? { schema, config: named[0]! } : undefined
}
