// The row of a raw query has the type that the app gives it, and the names that its columns have in SQL.

import type { CallExpression, Node, PropertyAccessExpression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { declarationUnlessBuiltIn } from '../../checker/declarations.js'
import { declaredIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { typeAtPath, unionMembers } from '../../checker/type-parts.js'
import { resolveName } from '../../names/resolve-name.js'
import type { AppTable } from './tables.js'

type MethodCall = CallExpression & { expression: PropertyAccessExpression }

const rawQuery = /\.(?:all|get|execute)</

/** Whether this declares a property of the `Row` in Drizzle's `db.all<Row>(…)`, `db.get` or `db.execute`. */
export function isInRawRow(reflector: Reflector, declaration: Node): boolean {
  return reflector.once(declarationsInRawRows).has(declaration)
}

function declarationsInRawRows(reflector: Reflector): Set<Node | undefined> {
  const rowTypes = reflector.search
    .inProject([rawQuery], 'drizzle-orm')
    .flatMap((file) => findAll(file, mayBeRawQuery))
    .filter(({ expression }) => declaredIn(resolveName(reflector, expression), /\/drizzle-orm\//))
    .map(({ typeArguments }) => typeArguments![0]!)
  const rows = reflector.typesAt(rowTypes).flatMap(unionMembers)
  return new Set(rows.flatMap((row) => row.getProperties()).map(declarationUnlessBuiltIn))
}

function mayBeRawQuery(node: Node): node is MethodCall {
  if (!is.isCallExpression(node) || !node.typeArguments?.length) return false
  return is.isPropertyAccessExpression(node.expression) && rawQuery.test(`.${node.expression.name.text}<`)
}

/** Whether a column has this name in code or in SQL, where case does not count. */
export function isNameOf(reflector: Reflector, table: AppTable, column: string, name: string): boolean {
  return name === column || sqlNamesOf(reflector, table, column).includes(name.toLowerCase())
}

/** A column that is given no name has that of its key, which Drizzle's `casing` option may respell. */
function sqlNamesOf(reflector: Reflector, table: AppTable, column: string): string[] {
  return reflector.memo(sqlNamesOf, `${table.type.id} ${column}`, () => {
    const type = typeAtPath(reflector, table.type, '_', 'columns', column, '_', 'name')
    const name = type?.isStringLiteralType() ? type.value : column
    const spellings = name === column ? [name, toSnakeCase(name), name.replaceAll('_', '')] : [name]
    return spellings.map((spelling) => spelling.toLowerCase())
  })
}

/** `api_key_id` for `apiKeyID` and for `APIKeyId`, as in Drizzle. */
function toSnakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_')
}
