import { type BindingElement, type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { nameOf, unwrap } from '../checker/syntax.js'

const assignmentOperators = new Set([
  SyntaxKind.EqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
])

/** Whether an identifier refers to something in scope. The `id` in `user.id` or in `{ id: 1 }` does not. */
export function isReference(identifier: Node): boolean {
  if (is.isShorthandPropertyAssignment(identifier.parent)) return true
  const { name, propertyName } = identifier.parent as { name?: Node; propertyName?: Node }
  return identifier !== name && identifier !== propertyName
}

export function isThisOrSuper({ kind }: Node): boolean {
  return kind === SyntaxKind.ThisKeyword || kind === SyntaxKind.SuperKeyword
}

/** `a = b`, `a ??= b` or `a ||= b`. */
export function isAssignment(node: Node): node is Node & { left: Expression; right: Expression } {
  return is.isBinaryExpression(node) && assignmentOperators.has(node.operatorToken.kind)
}

/** The right side of the assignment that has this node on its left. */
export function valueAssignedTo(target: Node): Expression | undefined {
  const { parent } = target
  if (!isAssignment(parent) || parent.left !== target) return undefined
  return parent.right
}

/** An expression together with the parentheses and casts around it: `(error as Error)` for `error`. */
export function withWrappers(node: Node): Node {
  const isWrapped = unwrap(node.parent as Expression) === unwrap(node as Expression)
  return isWrapped ? withWrappers(node.parent) : node
}

/** The property that an element of an object pattern reads: `id` in `const { id: key } = user`. */
export function destructuredProperty(element: BindingElement): string | undefined {
  if (!is.isObjectBindingPattern(element.parent)) return undefined
  const property = element.propertyName ?? element.name
  return (property as { text?: string }).text
}

/** The elements of an array literal, or the members of an object literal: all, or those with this key. */
export function literalMembers(node: Node, key?: string): Node[] {
  if (is.isArrayLiteralExpression(node)) return [...node.elements]
  if (!is.isObjectLiteralExpression(node)) return []
  if (key === undefined) return [...node.properties]
  return node.properties.filter((property) => nameOf(property) === key)
}

/** The `f` in `f()`, `new f()` or a template tagged with `f`. Any other node is returned as it is. */
export function calledExpression(node: Node): Node {
  if (is.isTaggedTemplateExpression(node)) return unwrap(node.tag)
  if (is.isCallExpression(node) || is.isNewExpression(node)) return unwrap(node.expression)
  return node
}

/** `find` for both `find` and `users.find`. */
export function calledName(callee: Node): string | undefined {
  return is.isIdentifier(callee) ? callee.text : nameOf(callee)
}

/** The arguments of a call. Undefined says that they are not known, which an empty list does not. */
export type CallArguments = readonly Node[] | undefined

export function callArguments(node: Node): CallArguments {
  if (!is.isCallExpression(node) && !is.isNewExpression(node)) return undefined
  return node.arguments ?? []
}

/** `rows` for the `row` of `for (const row of rows)` and of `rows.map((row) => …)`. */
export function sourceOfItems(declaration: Node): Node | undefined {
  const outer = declaration.parent.parent
  if (is.isForOfStatement(outer)) return outer.expression
  if (!is.isCallExpression(outer) || !is.isPropertyAccessExpression(outer.expression)) return undefined
  return outer.expression.expression
}

/** The parts of an expression that its type is made from. The named members of an object are fields of their own. */
export function operandsOf(node: Node): (Node | undefined)[] {
  if (is.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse]
  if (is.isBinaryExpression(node)) return [node.left, node.right]
  if (is.isArrayLiteralExpression(node)) return node.elements.map(withoutSpread)
  if (is.isObjectLiteralExpression(node)) return node.properties.map(withoutSpread)
  return [(node as { expression?: Node }).expression]
}

function withoutSpread(node: Node): Node {
  return is.isSpreadElement(node) || is.isSpreadAssignment(node) ? node.expression : node
}
