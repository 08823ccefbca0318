import { type Expression, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { DefaultNode } from '../../manifest/type-node.js'
import type { Reflector } from './reflector.js'
import { unwrap } from './syntax.js'

/** An initializer as the JSON that a client would send for it, where it is the same on every run. */
export function readDefault(
  reflector: Reflector,
  initializer: Expression | undefined,
): DefaultNode | undefined {
  if (!initializer) return undefined
  const expression = unwrap(initializer)
  if (is.isVoidExpression(expression)) return undefined
  if (is.isIdentifier(expression) && expression.text === 'undefined') return undefined
  const value = reflector.memo(readDefault, expression, () => constant(reflector, expression))
  return value === undefined ? 'computed' : { value }
}

function constant(reflector: Reflector, wrapped: Expression): unknown {
  const node = unwrap(wrapped)
  if (node.kind === SyntaxKind.NullKeyword) return null
  if (node.kind === SyntaxKind.TrueKeyword) return true
  if (node.kind === SyntaxKind.FalseKeyword) return false
  if (is.isStringLiteral(node)) return node.text
  if (is.isNumericLiteral(node)) return Number.isFinite(Number(node.text)) ? Number(node.text) : undefined
  if (is.isArrayLiteralExpression(node)) {
    const items = node.elements.map((item) =>
      is.isSpreadElement(item) ? undefined : constant(reflector, item),
    )
    return items.includes(undefined) ? undefined : items
  }
  if (is.isObjectLiteralExpression(node)) {
    const entries = node.properties.map((property) =>
      is.isPropertyAssignment(property) &&
      (is.isIdentifier(property.name) || is.isStringLiteral(property.name))
        ? [property.name.text, constant(reflector, property.initializer)]
        : [],
    )
    return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries)
  }
  if (is.isCallExpression(node) || is.isNewExpression(node)) return undefined
  const type = reflector.checker.getTypeAtLocation(node)
  if (!type.isLiteralType()) return undefined
  if (typeof type.value === 'number' && !Number.isFinite(type.value)) return undefined
  return typeof type.value === 'bigint' ? String(type.value) : type.value
}
