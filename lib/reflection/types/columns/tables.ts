import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import { instanceType, isClass } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { filesMatching } from './files-matching.js'

/** A Drizzle table of the app, with the models that are made of it. */
export interface AppTable {
  type: Type
  columns: Map<string, Symbol>
  models: ClassLikeDeclaration[]
  /** The columns that one of its models hides. */
  hidden: Set<string>
  /** A model's `hidden` option has a type that names every column, so only its class can tell. */
  isVague: boolean
}

/** The type at the end of a path of properties. */
export function typeAt(reflector: Reflector, type: Type | undefined, ...path: string[]): Type | undefined {
  return path.reduce((outer, name) => {
    const property = outer?.getProperty(name)
    return property && reflector.checker.getTypeOfSymbol(property)
  }, type)
}

/** The type arguments of the `RecordMethods` that a record has: its table, and its hidden columns. */
export function modelArguments(reflector: Reflector, type: Type): readonly Type[] | undefined {
  const symbol = type.getSymbol()
  if (symbol?.name === 'RecordMethods' && type.isTypeReference())
    return reflector.checker.getTypeArguments(type)
  const declared = symbol?.valueDeclaration?.resolve() ?? symbol?.declarations[0]?.resolve()
  const isHeir = declared && (isClass(declared) || is.isInterfaceDeclaration(declared))
  const parts = type.isIntersectionType()
    ? type.getTypes()
    : isHeir
      ? instanceType(reflector, declared).getBaseTypes()
      : []
  for (const part of parts ?? []) {
    const found = modelArguments(reflector, part)
    if (found) return found
  }
  return undefined
}

export function columnsOf(reflector: Reflector, table: Type): Map<string, Symbol> {
  return reflector.memo(columnsOf, table.id, () => {
    const columns = typeAt(reflector, table, '_', 'columns')?.getProperties() ?? []
    return new Map(columns.map((column) => [column.name, column]))
  })
}

function newTable(reflector: Reflector, type: Type): AppTable {
  return { type, columns: columnsOf(reflector, type), models: [], hidden: new Set(), isVague: false }
}

/** The tables that have a model. */
export function modelTables(reflector: Reflector): AppTable[] {
  return reflector.memo(modelTables, 0, () => {
    const tables = new Map<number, AppTable>()
    const classes = filesMatching(reflector, /\bModel(?:Class)?\b/).flatMap((file) => findAll(file, isClass))
    for (const node of classes.filter(({ heritageClauses }) => heritageClauses)) {
      const instance = instanceType(reflector, node)
      const [type, hidden] = (instance.getProperty('__model') && modelArguments(reflector, instance)) || []
      if (!type || !hidden) continue
      const table = tables.get(type.id) ?? newTable(reflector, type)
      tables.set(type.id, table)
      table.models.push(node)
      const names = (hidden.isUnionType() ? hidden.getTypes() : [hidden]).flatMap((name) =>
        name.isStringLiteralType() ? [name.value] : [],
      )
      table.isVague ||= names.length === table.columns.size
      for (const name of names) table.hidden.add(name)
    }
    return [...tables.values()]
  })
}

/** Those, and the tables that the app declares without one. */
export function allTables(reflector: Reflector): AppTable[] {
  return reflector.memo(allTables, 0, () => {
    const isMade = (node: Node): node is Node =>
      is.isCallExpression(node) && /(?:table|Table\w*)$/.test(node.expression.getText())
    const calls = filesMatching(reflector, /table\w*\(/i).flatMap((file) => findAll(file, isMade))
    const tables = new Map(modelTables(reflector).map((table) => [table.type.id, table]))
    for (const type of reflector.typesAt(calls))
      if (!tables.has(type.id) && type.getProperty('$inferSelect'))
        tables.set(type.id, newTable(reflector, type))
    return [...tables.values()]
  })
}
