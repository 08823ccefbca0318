import {
  type ArrayLiteralExpression,
  type Expression,
  type ObjectLiteralExpression,
  SyntaxKind,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { DefaultNode } from '../../manifest/type-node.js'
import type { Reflector } from './reflector.js'
import { unwrap } from './syntax.js'

/**
 * The default that an initializer gives: `{ value: 20 }` for `limit = 20`, as the JSON that a client would send,
 * and `'computed'` for `since = new Date()`, which may differ on each run.
 */
export function readDefault(
  reflector: Reflector,
  initializer: Expression | undefined,
): DefaultNode | undefined {
  if (!initializer) return undefined
  const expression = unwrap(initializer)
  if (is.isVoidExpression(expression)) return undefined
  if (is.isIdentifier(expression) && expression.text === 'undefined') return undefined
  const value = reflector.memo(readDefault, expression, () => constantValue(reflector, expression))
  return value === undefined ? 'computed' : { value }
}

/** The value of an expression, or undefined if that takes running it. */
function constantValue(reflector: Reflector, expression: Expression): unknown {
  const node = unwrap(expression)
  if (node.kind === SyntaxKind.NullKeyword) return null
  if (node.kind === SyntaxKind.TrueKeyword) return true
  if (node.kind === SyntaxKind.FalseKeyword) return false
  if (is.isStringLiteral(node)) return node.text
  if (is.isNumericLiteral(node)) return ifFinite(Number(node.text))
  if (is.isArrayLiteralExpression(node)) return constantArray(reflector, node)
  if (is.isObjectLiteralExpression(node)) return constantObject(reflector, node)
  if (is.isCallExpression(node) || is.isNewExpression(node)) return undefined

  // The checker knows the values of `-1`, `Role.Admin` and a `const`.
  const type = reflector.checker.getTypeAtLocation(node)
  if (!type.isLiteralType()) return undefined
  if (typeof type.value === 'number') return ifFinite(type.value)
  if (typeof type.value === 'bigint') return String(type.value)
  return type.value
}

function ifFinite(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined
}

function constantArray(reflector: Reflector, { elements }: ArrayLiteralExpression): unknown[] | undefined {
  const items = elements.map((item) =>
    is.isSpreadElement(item) ? undefined : constantValue(reflector, item),
  )
  return items.includes(undefined) ? undefined : items
}

function constantObject(reflector: Reflector, { properties }: ObjectLiteralExpression): object | undefined {
  const entries = properties.map((property) => {
    if (!is.isPropertyAssignment(property)) return undefined
    const { name, initializer } = property
    if (!is.isIdentifier(name) && !is.isStringLiteral(name)) return undefined
    const value = constantValue(reflector, initializer)
    return value === undefined ? undefined : ([name.text, value] as const)
  })
  return entries.every((entry) => entry !== undefined) ? Object.fromEntries(entries) : undefined
}
