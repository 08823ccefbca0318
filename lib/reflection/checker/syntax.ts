import { type Expression, type Node, SyntaxKind } from 'typescript/ast'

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

/** The expression that is left at run time, without parentheses and casts. */
export function unwrap(expression: Expression): Expression {
  return wrappers.has(expression.kind)
    ? unwrap((expression as Node as { expression: Expression } & Node).expression)
    : expression
}

export function isFunction(node: Node): boolean {
  return functions.has(node.kind)
}

/** It, or something around it, has type parameters. */
export function isGeneric(node: Node | undefined): boolean {
  return (
    node !== undefined &&
    (Boolean((node as { typeParameters?: unknown }).typeParameters) || isGeneric(node.parent))
  )
}

export function hasModifier(node: Node, ...kinds: SyntaxKind[]): boolean {
  return (
    (node as { modifiers?: readonly Node[] }).modifiers?.some(({ kind }) => kinds.includes(kind)) ?? false
  )
}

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
