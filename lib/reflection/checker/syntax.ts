import { type Expression, type Node, SyntaxKind, type TypeOperatorNode } from 'typescript/ast'
import * as is from 'typescript/ast/is'

const wrappers = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.SatisfiesExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.TypeAssertionExpression,
])

const functions = new Set([
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionExpression,
  SyntaxKind.ArrowFunction,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.Constructor,
  SyntaxKind.GetAccessor,
  SyntaxKind.SetAccessor,
])

/** The expression that is left at run time, without parentheses and casts: `user` for `(user as Admin)!`. */
export function unwrap(expression: Expression): Expression {
  if (!wrappers.has(expression.kind)) return expression
  const wrapper = expression as Node as Node & { expression: Expression }
  return unwrap(wrapper.expression)
}

export function isFunction(node: Node): boolean {
  return functions.has(node.kind)
}

/** Whether a node, or a declaration around it, has type parameters. True for every method of `class Crud<T>`. */
export function isGeneric(node: Node | undefined): boolean {
  if (!node) return false
  const { typeParameters } = node as { typeParameters?: unknown }
  return Boolean(typeParameters) || isGeneric(node.parent)
}

/** True for `keyof T`. */
export function isKeyOf(node: Node): node is TypeOperatorNode {
  return is.isTypeOperatorNode(node) && node.operator === SyntaxKind.KeyOfKeyword
}

/** The name of a declaration, unless it is computed or a destructuring pattern. */
export function nameOf(declaration: Node): string | undefined {
  return (declaration as { name?: { text?: string } }).name?.text
}

/** `A` and `B` for `Name<A, B>` and for `call<A, B>()`. */
export function typeArgumentNodes(node: Node): readonly Node[] {
  return (node as { typeArguments?: readonly Node[] }).typeArguments ?? []
}

/** Keywords such as `private`, and decorators too. */
export function modifiersOf(node: Node): readonly Node[] {
  return (node as { modifiers?: readonly Node[] }).modifiers ?? []
}

export function hasModifier(node: Node, ...kinds: SyntaxKind[]): boolean {
  return modifiersOf(node).some(({ kind }) => kinds.includes(kind))
}

/** Whether a member of a class is `private` or `protected`. */
export function isHidden(member: Node): boolean {
  return hasModifier(member, SyntaxKind.PrivateKeyword, SyntaxKind.ProtectedKeyword)
}

/** All nodes below `node` that pass `test`, without entering those that fail `enter`. */
export function findAll<Found extends Node>(
  node: Node,
  test: (node: Node) => node is Found,
  enter: (node: Node) => boolean = () => true,
): Found[] {
  const found: Found[] = []
  const visit = (child: Node): void => {
    if (test(child)) found.push(child)
    if (enter(child)) child.forEachChild(visit)
  }
  node.forEachChild(visit)
  return found
}
