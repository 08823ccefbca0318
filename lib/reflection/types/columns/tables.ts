import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import { extendsEntries, instanceType, isClass, isOwner } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { typeAtPath, unionMembers } from '../../checker/type-parts.js'
import { namesAt } from '../../decorators/read-meanings.js'
import { argumentsOf, codeOf } from '../../decorators/static-value.js'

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
    const model = modelAsTyped(reflector, instance) ?? modelAsWritten(reflector, node)
    if (!model) continue
    if (!tables.has(model.table.id)) tables.set(model.table.id, newTable(reflector, model.table))
    addModel(tables.get(model.table.id)!, node, model.hidden)
  }
  return [...tables.values()]
}

/** What `Model(table, { hidden })` was given. */
interface ModelCall {
  table: Type
  hidden: string[]
}

function modelAsTyped(reflector: Reflector, instance: Type): ModelCall | undefined {
  // `hiddenType` is a union of names, such as `'passwordHash' | 'salt'`.
  const [table, hiddenType] = modelArguments(reflector, instance) ?? []
  if (!table || !hiddenType || columnsOf(reflector, table).size === 0) return undefined
  const literals = unionMembers(hiddenType).filter((member) => member.isStringLiteralType())
  return { table, hidden: literals.map(({ value }) => value) }
}

/** The compiler refuses the table of a second copy of Drizzle, and the model's type then lacks it. The app still runs. */
function modelAsWritten(reflector: Reflector, node: ClassLikeDeclaration): ModelCall | undefined {
  const base = extendsEntries(node)[0] as { expression?: Node } | undefined
  const call = base?.expression
  if (!call || !is.isCallExpression(call) || !call.arguments[0]) return undefined
  const table = reflector.typeAt(call.arguments[0])
  if (columnsOf(reflector, table).size === 0) return undefined
  return { table, hidden: namesAt([1, 'hidden'], argumentsOf(codeOf(reflector, call))) }
}

function addModel(table: AppTable, model: ClassLikeDeclaration, hidden: string[]): void {
  table.models.push(model)
  if (hidden.length === table.columns.size) table.hasVagueHidden = true
  for (const name of hidden) table.hidden.add(name)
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
