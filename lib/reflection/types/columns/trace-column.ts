import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import { isOwner } from '../../checker/class-chain.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { tableOfFetched } from './fetched-rows.js'
import { allTables, modelArguments, modelTables, type AppTable, typeAt } from './tables.js'

/** The tables that a property may be a column of. */
export interface ColumnOrigin {
  column: string
  tables: AppTable[]
  /** It may also be something else. */
  isGuess?: boolean
  /** The property is declared by the column itself, as those of `Partial<User>` are. */
  isDeclared?: boolean
}

const declarationOf = (symbol: Symbol | undefined): Node | undefined =>
  symbol && !isBuiltIn(symbol) ? symbol.declarations[0]?.resolve() : undefined

const declares = (table: AppTable, symbol: Symbol): boolean =>
  table.columns.has(symbol.name) && declarationOf(table.columns.get(symbol.name)) === declarationOf(symbol)

export function traceColumn(reflector: Reflector, parent: Type, symbol: Symbol): ColumnOrigin | undefined {
  const { name } = symbol
  const declaration = declarationOf(symbol)
  const isSuspect = modelTables(reflector).some(({ hidden }) => hidden.has(name))
  if (declaration && is.isObjectLiteralExpression(declaration.parent)) {
    const owners = modelTables(reflector).filter((table) => declares(table, symbol))
    if (owners.length > 0) return declaredOrigin(reflector, parent, symbol)
    return selectedOrigin(reflector, declaration, name, isSuspect)
  }
  if (!isSuspect) return undefined
  if (declaration && !declaration.getSourceFile().fileName.includes('/node_modules/'))
    return handWrittenOrigin(reflector, parent, name, declaration)
  const table = tableOfFetched(reflector, symbol)
  if (table) return { column: name, tables: [table] }
  const source = mappedFrom(parent, name)
  if (source) return traceColumn(reflector, source, source.getProperty(name)!)
  const hasOwnKeys = parent.getAliasSymbol()?.name === 'Record'
  return hasOwnKeys ? undefined : originBySiblings(reflector, parent, name)
}

/** `T` in `Pick<T, …>` and the like. */
function mappedFrom(parent: Type, name: string): Type | undefined {
  const [first] = parent.isMappedType() ? parent.getAliasTypeArguments() : []
  return first?.getProperty(name) && !first.getProperty('$inferSelect') ? first : undefined
}

/** Tables that spread one object of columns share its declarations, so the rest of the type decides. */
function declaredOrigin(reflector: Reflector, parent: Type, symbol: Symbol): ColumnOrigin {
  const column = symbol.name
  const sharing = allTables(reflector).filter((table) => declares(table, symbol))
  if (sharing.length === 1) return { column, tables: sharing, isDeclared: true }
  const [own] = modelArguments(reflector, parent) ?? []
  const source = mappedFrom(parent, column)
  if (!own && source) return declaredOrigin(reflector, source, symbol)
  const siblings = parent.getProperties().filter((each) => !sharing.every((table) => declares(table, each)))
  const shown = sharing.filter((table) =>
    own ? table.type === own : siblings.some((each) => declares(table, each)),
  )
  const tables = shown.length > 0 ? shown : sharing
  return { column, tables, isDeclared: true, isGuess: tables.some(({ hidden }) => !hidden.has(column)) }
}

/** A field of `select({ secret: users.passwordHash })` or `returning({ … })`, whatever its name. */
function selectedOrigin(
  reflector: Reflector,
  declaration: Node,
  name: string,
  isSuspect: boolean,
): ColumnOrigin | undefined {
  if (!modelTables(reflector).some(({ hidden }) => hidden.size > 0)) return undefined
  const [type] = reflector.typesAt([declaration])
  const marker = type!.getProperty('_')
  if (!marker?.declarations.some(({ path }) => path.includes('/drizzle-orm/'))) return undefined
  const isTheColumn = (each: Symbol): boolean => reflector.checker.getTypeOfSymbol(each) === type
  for (const table of allTables(reflector)) {
    if (declarationOf(table.columns.get(name)) === declaration) return undefined
    const column = [...table.columns.values()].find(isTheColumn)
    if (column) return { column: column.name, tables: [table] }
  }
  // A column of an alias or of a subquery has a type of its own, but keeps its declaration.
  const written = is.isPropertyAssignment(declaration) ? declaration.initializer : undefined
  const read = written && is.isPropertyAccessExpression(written) ? written : undefined
  const holder = read && reflector.typesAt([read.expression])[0]!
  const property = read && holder!.getProperty(read.name.text)
  if (property && declarationOf(property) && typeAt(reflector, type, '_', 'brand')) {
    const origin = traceColumn(reflector, holder!, property)
    return origin && { ...origin, isDeclared: false }
  }
  return isSuspect ? guess(reflector, name) : undefined
}

/** The app's own fields are meant, unless their type stands for a row: a raw query's, or a copy of the table. */
function handWrittenOrigin(
  reflector: Reflector,
  parent: Type,
  name: string,
  declaration: Node,
): ColumnOrigin | undefined {
  const holder = declaration.parent
  const isRawRow = !isOwner(holder) && is.isCallExpression(holder.parent)
  const isCopy = modelTables(reflector).some(
    ({ hidden, columns }) =>
      hidden.has(name) && [...columns.keys()].every((each) => parent.getProperty(each)),
  )
  return isRawRow || isCopy ? guess(reflector, name) : undefined
}

function originBySiblings(reflector: Reflector, parent: Type, column: string): ColumnOrigin {
  const known = allTables(reflector)
  const isRelation = (each: Symbol): boolean =>
    !known.some(({ columns }) => columns.has(each.name) && columns.has(column)) &&
    Boolean(reflector.checker.getTypeOfSymbol(each).getNonNullableType().flags & TypeFlags.Object)
  const names = parent.getProperties().filter((each) => !isRelation(each))
  const tables = known.filter(({ columns }) => names.every(({ name }) => columns.has(name)))
  if (tables.length === 0 || names.length < 2) return guess(reflector, column)
  return { column, tables, isGuess: tables.some(({ hidden }) => !hidden.has(column)) }
}

function guess(reflector: Reflector, column: string): ColumnOrigin {
  return { column, tables: modelTables(reflector).filter(({ hidden }) => hidden.has(column)), isGuess: true }
}
