import type { CallExpression, ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import type { Warning } from '../../../diagnostics/warnings.js'
import { extendsEntries, instanceType, isClass, isOwner } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { declaredName } from '../../checker/register-value.js'
import { findAll } from '../../checker/syntax.js'
import { typeAtPath, unionMembers } from '../../checker/type-parts.js'
import { namesAt } from '../../decorators/read-meanings.js'
import { argumentsOf, codeOf } from '../../decorators/static-value.js'
import { calledName } from '../../names/expression-syntax.js'
import { syntaxErrorOf } from '../broken/diagnostics.js'
import { asBrokenModel, type BrokenModel } from './broken-models.js'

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
  /** One of its models has a compile error, so `hidden` has each column that this model may hide. */
  isOfBrokenModel?: true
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
  return reflector.once(findModels).tables
}

/** All of the app's tables, with a model or without. */
export function allTables(reflector: Reflector): AppTable[] {
  return reflector.once(findAllTables)
}

/** What is said of the models whose hidden columns a compile error has made uncertain. */
export function brokenModelWarnings(reflector: Reflector): Warning[] {
  return reflector.once(findModels).broken.flatMap(({ name, errors }) =>
    errors.map(({ at, message }) => ({
      code: 'BROKEN_TYPE',
      place: at,
      problem: message,
      fix: `Until that is mended, responses leave out each column that the model ${name} may hide.`,
    })),
  )
}

/** `Model` may have another name, so a class that extends any call counts, and so does the option `hidden`. */
const mayDeclareModel = /\bModel(?:Class)?\b|\bextends\s+[\w$.]+(?:<[^(){}]*>)?\(|\bhidden\s*:\s*\[/

function findModels(reflector: Reflector): { tables: AppTable[]; broken: BrokenModel[] } {
  const tables = new Map<number, AppTable>()
  const tableOf = (type: Type): AppTable => {
    if (!tables.has(type.id)) tables.set(type.id, newTable(reflector, type))
    return tables.get(type.id)!
  }
  const broken: BrokenModel[] = []
  const files = reflector.search.inProject([mayDeclareModel, /\bclass\b[^]*\bextends\b/], 'drizzle-orm')
  const classes = files.flatMap((file) => findAll(file, isClass))
  for (const node of classes.filter(({ heritageClauses }) => heritageClauses)) {
    const instance = instanceType(reflector, node)
    const call = baseCallOf(node)
    const isModel = instance.getProperty('__model') !== undefined
    const model = isModel ? (modelAsTyped(reflector, instance) ?? modelAsWritten(reflector, call)) : undefined
    if (model) addModel(tableOf(model.table), node, model.hidden)

    if (!call || (!isModel && calledName(call.expression) !== 'Model')) continue
    const isInDoubt = !model?.hidden.length || syntaxErrorOf(reflector, node.getSourceFile())
    const found = isInDoubt && asBrokenModel(reflector, declaredName(node), call)
    if (found) broken.push(found)
  }
  for (const model of broken) {
    for (const type of possibleTablesOf(reflector, model)) hideForBroken(tableOf(type), model)
  }
  return { tables: [...tables.values()], broken }
}

/** If the import of its table is broken too, it may be any that has the hidden columns. */
function possibleTablesOf(reflector: Reflector, { table, hidden }: BrokenModel): Type[] {
  const type = reflector.typeAt(table)
  if (columnsOf(reflector, type).size > 0) return [type]
  return tableTypes(reflector).filter((each) => hidden.every((name) => columnsOf(reflector, each).has(name)))
}

/** Its class may not load, so it is not among the table's `models`. */
function hideForBroken(table: AppTable, { hidden }: BrokenModel): void {
  table.isOfBrokenModel = true
  for (const column of hidden.length > 0 ? hidden : table.columns.keys()) table.hidden.add(column)
}

/** `Model(users)` for `class User extends Model(users)`. */
function baseCallOf(node: ClassLikeDeclaration): CallExpression | undefined {
  const base = (extendsEntries(node)[0] as { expression?: Node } | undefined)?.expression
  return base && is.isCallExpression(base) ? base : undefined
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
function modelAsWritten(reflector: Reflector, call: CallExpression | undefined): ModelCall | undefined {
  if (!call?.arguments[0]) return undefined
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
  const tables = new Map(modelTables(reflector).map((table) => [table.type.id, table]))
  for (const type of tableTypes(reflector)) {
    if (!tables.has(type.id)) tables.set(type.id, newTable(reflector, type))
  }
  return [...tables.values()]
}

function tableTypes(reflector: Reflector): Type[] {
  const files = reflector.search.inProject([/table\w*\(/i], 'drizzle-orm')
  const calls = files.flatMap((file) => findAll(file, mayMakeTable))
  return reflector.typesAt(calls).filter((type) => type.getProperty('$inferSelect'))
}

/** A call such as `pgTable(…)` or `schema.table(…)`. */
function mayMakeTable(node: Node): node is Node {
  return is.isCallExpression(node) && /(?:table|Table\w*)$/.test(node.expression.getText())
}

function newTable(reflector: Reflector, type: Type): AppTable {
  return { type, columns: columnsOf(reflector, type), models: [], hidden: new Set(), hasVagueHidden: false }
}
