import { type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { AnswerWarning } from '../../manifest/answer-node.js'
import { hasSymbolOrPrivateName } from '../checker/declarations.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction, isHidden } from '../checker/syntax.js'
import { unionMembers } from '../checker/type-parts.js'
import { appCalleesOf } from '../names/callees.js'
import { calledExpression } from '../names/expression-syntax.js'
import { returnedBy } from '../names/function-syntax.js'
import { localDeclarations } from '../names/local-declarations.js'
import type { ActionNode } from './action-members.js'
import { awaitedTypes } from './awaited-types.js'
import { branchesOf, returnedExpressions } from './returned-expressions.js'

/**
 * The checker infers `Vehicle[]` for `[new Vehicle(), new Car()]`, and does the like for `a ? car : vehicle`.
 * A response is filtered by its type, so the car's own fields would be dropped unseen.
 */
export function mergedTypeWarnings(reflector: Reflector, { type, body }: ActionNode): AnswerWarning[] {
  if (type || !body) return []
  const found = new Set<Node>(returnedExpressions(body).filter((expression) => expression !== undefined))
  // A loop over a set also visits what is added on the way.
  for (const node of found) {
    const lostField = fieldLostAt(reflector, node)
    if (lostField !== undefined) return [mergedTypeWarning(lostField, reflector.at(node))]
    if (spreadsRecord(reflector, node)) return [spreadRecordWarning(reflector.at(node))]
    for (const source of typeSourcesOf(reflector, node)) found.add(source)
  }
  return []
}

function mergedTypeWarning(field: string, at: string): AnswerWarning {
  return {
    code: 'MERGED_TYPE',
    problem: `the type inferred at ${at} lacks the field "${field}" that one of its values has, so that field is not sent.`,
    fix: 'Declare the type, such as (Vehicle | Car)[].',
  }
}

/** The checker gives `{ ...counts, total }` the one field `total`, if `counts` is a record. */
function spreadsRecord(reflector: Reflector, node: Node): boolean {
  if (!is.isSpreadAssignment(node)) return false
  const [spread, whole] = reflector.typesAt([node.expression, node.parent])
  const isRecord = (type: Type): boolean => isObjectLike(type) && type.getStringIndexType() !== undefined
  return isRecord(spread!) && isObjectLike(whole!) && !isRecord(whole!)
}

function spreadRecordWarning(at: string): AnswerWarning {
  return {
    code: 'MERGED_TYPE',
    problem: `the type inferred at ${at} lacks the keys of the record that is spread there, so they are not sent.`,
    fix: 'Declare the type, such as Record<string, number>.',
  }
}

/** The code that an expression's type is inferred from. An annotation or a cast ends the way. */
function typeSourcesOf(reflector: Reflector, node: Node): readonly Node[] {
  if (isFunction(node)) return (node as { type?: Node }).type ? [] : returnedBy(node)
  if (is.isObjectLiteralExpression(node)) return node.properties
  if (is.isPropertyAssignment(node)) return [node.initializer]
  if (is.isShorthandPropertyAssignment(node)) return [node.name]
  if (is.isIdentifier(node)) return localDeclarations(node).flatMap(inferredInitializerOf)
  if (is.isCallExpression(node)) {
    // Each branch of `this.json(a ? full : brief)` is an answer of its own.
    if (node.expression.getText() === 'this.json') return node.arguments.slice(0, 1).flatMap(branchesOf)
    const callbacks = /\.(?:map|flatMap)$/.test(node.expression.getText()) ? node.arguments : []
    return [...appCalleesOf({ reflector }, calledExpression(node)).map((callee) => callee.node), ...callbacks]
  }
  const isTransparent = is.isAwaitExpression(node) || is.isParenthesizedExpression(node)
  if (isTransparent || is.isSpreadElement(node) || is.isSpreadAssignment(node)) return [node.expression]
  return alternativesOf(node)
}

function inferredInitializerOf(declaration: Node): Node[] {
  if (!is.isVariableDeclaration(declaration) || declaration.type) return []
  return declaration.initializer ? [declaration.initializer] : []
}

/** The expressions whose types the checker merges into one. */
function alternativesOf(node: Node): readonly Node[] {
  if (is.isArrayLiteralExpression(node)) return node.elements
  if (is.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse]
  const isFallback =
    is.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.QuestionQuestionToken
  if (isFallback) return [node.left, node.right]
  return isFunction(node) && !(node as { type?: Node }).type ? returnedBy(node) : []
}

function fieldLostAt(reflector: Reflector, node: Node): string | undefined {
  const alternatives = alternativesOf(node)
  if (alternatives.length < 2) return undefined
  const merged = mergedTypesAt(reflector, node)
  return firstLostField(reflector, reflector.typesAt(alternatives), merged, 0)
}

function mergedTypesAt(reflector: Reflector, node: Node): readonly Type[] {
  const type = reflector.typeAt(node)
  if (is.isArrayLiteralExpression(node)) return [type.getNumberIndexType() ?? type]
  if (!isFunction(node)) return [type]
  const results = type.getCallSignatures().map((signature) => signature.getReturnType())
  return [...results, ...results.flatMap((result) => awaitedTypes(reflector, result))]
}

/** Recursive types never end, and a field that is lost further down is rare. */
const deepestComparison = 4

function firstLostField(
  reflector: Reflector,
  types: readonly Type[],
  mergedTypes: readonly Type[],
  depth: number,
): string | undefined {
  const merged = mergedTypes.flatMap(unionMembers).filter(isObjectLike)
  if (merged.length === 0 || depth === deepestComparison) return undefined
  const absorbed = types.flatMap(unionMembers).filter((type) => isObjectLike(type) && !merged.includes(type))
  for (const type of absorbed) {
    const lost = fieldLostFrom(reflector, type, merged, depth)
    if (lost !== undefined) return lost
  }
  return undefined
}

function fieldLostFrom(reflector: Reflector, type: Type, merged: Type[], depth: number): string | undefined {
  const { checker } = reflector
  const items = type.getNumberIndexType()
  if (items)
    return firstLostField(
      reflector,
      [items],
      merged.flatMap((each) => each.getNumberIndexType() ?? []),
      depth + 1,
    )
  // A record has room for any field.
  if (merged.some((each) => each.getStringIndexType())) return undefined
  for (const property of type.getProperties().filter(isField)) {
    const kept = merged.flatMap((each) => each.getProperty(property.name) ?? [])
    if (kept.length === 0) return property.name
    const lost = firstLostField(
      reflector,
      [checker.getTypeOfSymbol(property)],
      checker.getTypeOfSymbol(kept),
      depth + 1,
    )
    if (lost !== undefined) return `${property.name}.${lost}`
  }
  return undefined
}

function isObjectLike(type: Type): boolean {
  return type.isObjectType() || type.isIntersectionType()
}

function isField(property: Symbol): boolean {
  if (property.flags & (SymbolFlags.Method | SymbolFlags.Accessor)) return false
  if (hasSymbolOrPrivateName(property) || isBuiltIn(property)) return false
  const declaration = property.valueDeclaration?.resolve()
  return !declaration || !isHidden(declaration)
}
