import { type ClassLikeDeclaration, type Node, type ParameterDeclaration, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isClass } from '../checker/class-chain.js'
import { findAll, hasModifier, isFunction } from '../checker/syntax.js'

/** A function, method, constructor or accessor that is more than a signature. */
export interface FunctionWithBody extends Node {
  readonly parameters: readonly ParameterDeclaration[]
  readonly body: Node
}

export function isFunctionWithBody(node: Node | undefined): node is FunctionWithBody {
  if (!node || !isFunction(node)) return false
  return (node as { body?: Node }).body !== undefined
}

/** The function whose parameters a call fills: the function itself, or a class's own constructor. */
export function functionOf(code: Node): FunctionWithBody | undefined {
  const candidates: Node[] = isClass(code) ? code.members.filter(is.isConstructorDeclaration) : [code]
  return candidates.find(isFunctionWithBody)
}

export function isGenerator(code: Node): boolean {
  return (code as { asteriskToken?: Node }).asteriskToken !== undefined
}

export function isAsyncOrGenerator(code: Node): boolean {
  return hasModifier(code, SyntaxKind.AsyncKeyword) || isGenerator(code)
}

export function isStatic(member: Node): boolean {
  return hasModifier(member, SyntaxKind.StaticKeyword)
}

/** Like `findAll`, but leaves out what is inside the functions below `node`. */
export function findInOwnCode<Found extends Node>(node: Node, test: (node: Node) => node is Found): Found[] {
  return findAll(node, test, (inner) => !isFunction(inner))
}

/** The expressions that a function returns. */
export function returnedBy(code: Node): Node[] {
  if (!isFunctionWithBody(code)) return []
  if (!is.isBlock(code.body)) return [code.body]
  return findInOwnCode(code.body, is.isReturnStatement)
    .map(({ expression }) => expression)
    .filter((expression) => expression !== undefined)
}

/** The nearest class that holds a node, or the node itself if it is a class. */
export function classAround(node: Node | undefined): ClassLikeDeclaration | undefined {
  if (!node || isClass(node)) return node
  return classAround(node.parent)
}

/** The expressions that the body of a generator yields. */
export function yieldedBy(body: Node): (Node | undefined)[] {
  return findInOwnCode(body, is.isYieldExpression).map(({ expression }) => expression)
}
