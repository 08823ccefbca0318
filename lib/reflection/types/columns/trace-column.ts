import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import { isOwner } from '../../checker/class-chain.js'
import { declarationUnlessBuiltIn } from '../../checker/declarations.js'
import type { Reflector } from '../../checker/reflector.js'
import { typeAtPath } from '../../checker/type-parts.js'
import { tableOfFetched } from './fetched-rows.js'
import { isInRawRow, isNameOf } from './raw-rows.js'
import { allTables, type AppTable, modelArguments, modelTables } from './tables.js'

/** The column that a property stands for. */
export interface ColumnOrigin {
  /** Its name in the table, which `select({ secret: users.passwordHash })` does not keep. */
  column: string
  /** The tables that it may belong to. */
  tables: AppTable[]
  /** The property may also be something that no model hides. */
  isGuess?: boolean
  /** The property is declared by the column itself, as those of `Partial<User>` are. */
  isDeclared?: boolean
}

/** Finds the column behind a property of `container`, where it is declared by one or may be a hidden one. */
export function traceColumn(
  reflector: Reflector,
  container: Type,
  property: Symbol,
): ColumnOrigin | undefined {
  const { name } = property
  const declaration = declarationUnlessBuiltIn(property)
  if (declaration && is.isObjectLiteralExpression(declaration.parent)) {
    const isModelColumn = modelTables(reflector).some((table) => declares(table, property))
    if (isModelColumn) return declaredOrigin(reflector, container, property)
    return selectedOrigin(reflector, declaration, name)
  }
  const guess = guessByName(reflector, name)
  if (!guess) return undefined
  const isHandWritten = declaration && !declaration.getSourceFile().fileName.includes('/node_modules/')
  if (isHandWritten) return standsForRow(reflector, container, declaration, guess) ? guess : undefined
  // An SDK's `api_key` has nothing to do with a table's `apiKey`.
  const isSqlName = guess.column !== name
  if (isSqlName && declaration) return undefined

  const table = tableOfFetched(reflector, property)
  if (table) return { column: name, tables: [table] }
  const mapped = mappedFrom(container, name)
  if (mapped) return traceColumn(reflector, mapped, mapped.getProperty(name)!)
  // The keys of `Record<'passwordHash', string>` are the app's own.
  if (container.getAliasSymbol()?.name === 'Record') return undefined
  return originBySiblings(reflector, container, name) ?? guess
}

function tablesHiding(reflector: Reflector, column: string): AppTable[] {
  return modelTables(reflector).filter(({ hidden }) => hidden.has(column))
}

/** Whether a property has the same declaration as the table's column of that name. */
function declares(table: AppTable, property: Symbol): boolean {
  const column = table.columns.get(property.name)
  if (!column) return false
  return declarationUnlessBuiltIn(column) === declarationUnlessBuiltIn(property)
}

/** The `T` of `Pick<T, …>` and the like, if it has this property and is a row, as opposed to a table. */
function mappedFrom(container: Type, name: string): Type | undefined {
  if (!container.isMappedType()) return undefined
  const [first] = container.getAliasTypeArguments()
  if (!first?.getProperty(name)) return undefined
  const isTable = first.getProperty('$inferSelect')
  return isTable ? undefined : first
}

/** A property that a column declares. Tables with `{ ...timestamps }` share declarations, so the rest of the type decides. */
function declaredOrigin(reflector: Reflector, container: Type, property: Symbol): ColumnOrigin {
  const column = property.name
  const sharing = allTables(reflector).filter((table) => declares(table, property))
  if (sharing.length === 1) return { column, tables: sharing, isDeclared: true }
  const modelTable = modelArguments(reflector, container)?.[0]
  const mapped = mappedFrom(container, column)
  if (!modelTable && mapped) return declaredOrigin(reflector, mapped, property)

  const fitting = modelTable
    ? sharing.filter(({ type }) => type === modelTable)
    : withOwnColumnIn(container, sharing)
  const tables = fitting.length > 0 ? fitting : sharing
  return { column, tables, isDeclared: true, isGuess: !allHide(tables, column) }
}

/** Those of the tables that declare a property of `container` which not all of them share. */
function withOwnColumnIn(container: Type, tables: AppTable[]): AppTable[] {
  const unshared = container
    .getProperties()
    .filter((property) => !tables.every((table) => declares(table, property)))
  return tables.filter((table) => unshared.some((property) => declares(table, property)))
}

function allHide(tables: AppTable[], column: string): boolean {
  return tables.every(({ hidden }) => hidden.has(column))
}

/** A field of `select({ secret: users.passwordHash })` or `returning({ … })`, whatever its name. */
function selectedOrigin(reflector: Reflector, declaration: Node, name: string): ColumnOrigin | undefined {
  const appHidesColumns = modelTables(reflector).some(({ hidden }) => hidden.size > 0)
  if (!appHidesColumns) return undefined
  const selected = reflector.typeAt(declaration)
  if (!isDrizzleExpression(selected)) return undefined

  for (const table of allTables(reflector)) {
    // The object literal is itself the list of columns of a table without a model.
    if (declarationUnlessBuiltIn(table.columns.get(name)) === declaration) return undefined
    const column = [...table.columns.values()].find(
      (each) => reflector.checker.getTypeOfSymbol(each) === selected,
    )
    if (column) return { column: column.name, tables: [table] }
  }
  const aliased = aliasedColumn(reflector, declaration, selected)
  if (aliased) {
    const origin = traceColumn(reflector, aliased.table, aliased.property)
    return origin && { ...origin, isDeclared: false }
  }
  return guessByName(reflector, name)
}

/** Drizzle's columns and `sql` expressions keep what is known of them under the property `_`. */
function isDrizzleExpression(type: Type): boolean {
  const details = type.getProperty('_')
  if (!details) return false
  return details.declarations.some(({ path }) => path.includes('/drizzle-orm/'))
}

/**
 * The two sides of `author.passwordHash`, where `author` is `alias(users, 'author')` or a subquery. Such a column has
 * a type of its own, but keeps its declaration.
 */
function aliasedColumn(
  reflector: Reflector,
  declaration: Node,
  selected: Type,
): { table: Type; property: Symbol } | undefined {
  if (!is.isPropertyAssignment(declaration)) return undefined
  const access = declaration.initializer
  if (!is.isPropertyAccessExpression(access)) return undefined
  const table = reflector.typeAt(access.expression)
  const property = table.getProperty(access.name.text)
  if (!property || !declarationUnlessBuiltIn(property)) return undefined
  const isBranded = typeAtPath(reflector, selected, '_', 'brand')
  return isBranded ? { table, property } : undefined
}

/**
 * A field that the app declares is meant to be sent, unless its type stands for a row. That is so for the type
 * argument of `db.all<{ passwordHash: string }>(…)`, and for an interface that has every column of a table.
 */
function standsForRow(
  reflector: Reflector,
  container: Type,
  declaration: Node,
  guess: ColumnOrigin,
): boolean {
  const objectType = declaration.parent
  const isTypeArgument = !isOwner(objectType) && is.isCallExpression(objectType.parent)
  if (isTypeArgument || isInRawRow(reflector, declaration)) return true
  const names = container.getProperties().map(({ name }) => name)
  return guess.tables.some((table) =>
    [...table.columns.keys()].every((column) =>
      names.some((name) => isNameOf(reflector, table, column, name)),
    ),
  )
}

/** The last resort: the tables that have a column for each property of `container`, apart from related rows. */
function originBySiblings(reflector: Reflector, container: Type, column: string): ColumnOrigin | undefined {
  const appTables = allTables(reflector)
  const candidates = appTables.filter(({ columns }) => columns.has(column))
  const isRelation = (property: Symbol): boolean => {
    if (candidates.some(({ columns }) => columns.has(property.name))) return false
    return Boolean(reflector.checker.getTypeOfSymbol(property).getNonNullableType().flags & TypeFlags.Object)
  }
  const siblings = container.getProperties().filter((property) => !isRelation(property))
  const tables = appTables.filter(({ columns }) => siblings.every(({ name }) => columns.has(name)))
  if (tables.length === 0 || siblings.length < 2) return undefined
  return { column, tables, isGuess: !allHide(tables, column) }
}

/** The hidden column that has this name, in code or else in SQL. */
function guessByName(reflector: Reflector, name: string): ColumnOrigin | undefined {
  const column = tablesHiding(reflector, name).length > 0 ? name : hiddenColumnWithSqlName(reflector, name)
  return column ? { column, tables: tablesHiding(reflector, column), isGuess: true } : undefined
}

function hiddenColumnWithSqlName(reflector: Reflector, name: string): string | undefined {
  for (const table of modelTables(reflector)) {
    if (table.hasVagueHidden) continue
    const column = [...table.hidden].find((each) => isNameOf(reflector, table, each, name))
    if (column) return column
  }
  return undefined
}
