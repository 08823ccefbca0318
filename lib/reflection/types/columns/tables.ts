import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import { instanceType, isClass, isOwner } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { typeAtPath, unionMembers } from '../../checker/type-parts.js'

/** A Drizzle table of the app, with the models that are made of it. */
export interface AppTable {
  type: Type
  columns: Map<string, Symbol>
  models: ClassLikeDeclaration[]
  /** The columns that one of its models hides. */
  hidden: Set<string>
  /**
   * The type of a model's `hidden` option names every column, as `(keyof Row)[]` does. Only the running class can
   * then tell which are hidden.
   */
  hasVagueHidden: boolean
}

/** The type arguments of the `RecordMethods` that a model's instances have: its table, and its hidden columns. */
export function modelArguments(reflector: Reflector, type: Type): readonly Type[] | undefined {
  if (type.getSymbol()?.name === 'RecordMethods' && type.isTypeReference())
    return reflector.checker.getTypeArguments(type)
  for (const supertype of supertypesOf(reflector, type)) {
    const found = modelArguments(reflector, supertype)
    if (found) return found
  }
  return undefined
}

function supertypesOf(reflector: Reflector, type: Type): readonly Type[] {
  if (type.isIntersectionType()) return type.getTypes()
  const symbol = type.getSymbol()
  const declaration = symbol?.valueDeclaration?.resolve() ?? symbol?.declarations[0]?.resolve()
  if (!declaration || !isOwner(declaration)) return []
  return instanceType(reflector, declaration).getBaseTypes() ?? []
}

/** The columns of a Drizzle table's type, by the names that they have in code. */
export function columnsOf(reflector: Reflector, table: Type): Map<string, Symbol> {
  return reflector.memo(columnsOf, table.id, () => {
    const columns = typeAtPath(reflector, table, '_', 'columns')?.getProperties() ?? []
    return new Map(columns.map((column) => [column.name, column]))
  })
}

/** The tables that have a model. */
export function modelTables(reflector: Reflector): AppTable[] {
  return reflector.once(findModelTables)
}

/** All of the app's tables, with a model or without. */
export function allTables(reflector: Reflector): AppTable[] {
  return reflector.once(findAllTables)
}

function findModelTables(reflector: Reflector): AppTable[] {
  const tables = new Map<number, AppTable>()
  const files = reflector.search.inProject([/\bModel(?:Class)?\b/, /\bclass\b[^]*\bextends\b/], 'drizzle-orm')
  const classes = files.flatMap((file) => findAll(file, isClass))
  for (const node of classes.filter(({ heritageClauses }) => heritageClauses)) {
    const instance = instanceType(reflector, node)
    if (!instance.getProperty('__model')) continue
    const [tableType, hiddenType] = modelArguments(reflector, instance) ?? []
    if (!tableType || !hiddenType) continue
    if (!tables.has(tableType.id)) tables.set(tableType.id, newTable(reflector, tableType))
    addModel(tables.get(tableType.id)!, node, hiddenType)
  }
  return [...tables.values()]
}

/** `hiddenType` is the union of the names that the model hides, such as `'passwordHash' | 'salt'`. */
function addModel(table: AppTable, model: ClassLikeDeclaration, hiddenType: Type): void {
  table.models.push(model)
  const literals = unionMembers(hiddenType).filter((member) => member.isStringLiteralType())
  if (literals.length === table.columns.size) table.hasVagueHidden = true
  for (const { value } of literals) table.hidden.add(value)
}

function findAllTables(reflector: Reflector): AppTable[] {
  const files = reflector.search.inProject([/table\w*\(/i], 'drizzle-orm')
  const calls = files.flatMap((file) => findAll(file, mayMakeTable))
  const tables = new Map(modelTables(reflector).map((table) => [table.type.id, table]))
  for (const type of reflector.typesAt(calls)) {
    if (tables.has(type.id)) continue
    if (type.getProperty('$inferSelect')) tables.set(type.id, newTable(reflector, type))
  }
  return [...tables.values()]
}

/** A call such as `pgTable(…)` or `schema.table(…)`. */
function mayMakeTable(node: Node): node is Node {
  return is.isCallExpression(node) && /(?:table|Table\w*)$/.test(node.expression.getText())
}

function newTable(reflector: Reflector, type: Type): AppTable {
  return { type, columns: columnsOf(reflector, type), models: [], hidden: new Set(), hasVagueHidden: false }
}
