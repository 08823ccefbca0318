import { readFileSync } from 'node:fs'
import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { instanceType, isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { findAll } from '../checker/syntax.js'

/**
 * The models whose table declares a property. `Partial<User>` and `{ ...user }` are no models to the
 * checker, but their properties still lead to the table, so a hidden column stays hidden in them.
 */
export function modelsOfColumn(reflector: Reflector, declaration: Node): string[] {
  if (!is.isObjectLiteralExpression(declaration.parent)) return []
  // Every builder of Drizzle's has this property, whatever `notNull()` and the like have made of its type.
  const isColumn = reflector.memo(modelsOfColumn, declaration, () =>
    reflector.checker
      .getTypeAtLocation(declaration)
      .getProperty('_')
      ?.declarations.some(({ path }) => path.includes('/drizzle-orm/')),
  )
  if (!isColumn) return []
  return (
    reflector.memo(indexColumns, 0, () => indexColumns(reflector)).get(reflector.place(declaration)) ?? []
  )
}

function indexColumns(reflector: Reflector): Map<string, string[]> {
  const index = new Map<string, string[]>()
  const classes = reflector.program
    .getSourceFileNames()
    .filter((file) => !/\/node_modules\/(?:drizzle-orm|@types|@?typescript|fastify)\b|^bundled:/.test(file))
    .filter((file) => /\bModel\b|\bModelClass\b/.test(readFileSync(file, 'utf8')))
    .flatMap((file) => findAll(reflector.program.getSourceFile(file)!, isClass))
  for (const node of classes.filter(({ heritageClauses }) => heritageClauses)) {
    const properties = instanceType(reflector, node).getProperties()
    if (!properties.some(({ name }) => name === '__model')) continue
    for (const column of properties.map(({ declarations }) => declarations[0]?.resolve())) {
      if (!column || !is.isObjectLiteralExpression(column.parent)) continue
      const key = reflector.place(column)
      index.set(key, [...(index.get(key) ?? []), registerValue(reflector, node)])
    }
  }
  return index
}
