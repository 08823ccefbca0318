import { type Expression, type Node, NodeFlags, type ParameterDeclaration, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import { isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, isFunction, unwrap } from '../checker/syntax.js'
import type { ParameterUse } from './possible-throw.js'
import { localDeclarations, referencesTo } from './local-names.js'
import { isAppFile } from './app-files.js'
import { symbolAt } from './symbols.js'

/** Where the value of an expression may come from. */
export type ValueSource =
  /** The code that makes it: a literal, a call, a function, a class. */
  | { kind: 'code'; node: Node }
  | { kind: 'slot'; slot: ParameterUse }
  /** A package or the platform has it. */
  | { kind: 'foreign'; node: Node; symbol: Symbol }
  /** Only the type of this expression tells anything. */
  | { kind: 'opaque'; node: Node }
  /** The variable of a `catch`. */
  | { kind: 'caught' }
  /** A declaration on the way, whose docblock may tell more. */
  | { kind: 'passed'; node: Node }

const choices = new Set([SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken])
const assignments = new Set([
  SyntaxKind.EqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
])

export const nameOf = (node: Node): string | undefined => (node as { name?: { text?: string } }).name?.text

export const isAssignment = (node: Node): node is Node & { left: Expression; right: Expression } =>
  is.isBinaryExpression(node) && assignments.has(node.operatorToken.kind)

/** Follows an expression back through variables, properties, imports and choices. */
export function sourcesOf(reflector: Reflector, expression: Node, seen = new Set<Node>()): ValueSource[] {
  const node = unwrap(expression as Expression)
  if (seen.has(node)) return []
  seen.add(node)
  const follow = (...parts: Node[]): ValueSource[] =>
    parts.flatMap((part) => sourcesOf(reflector, part, seen))
  if (is.isAwaitExpression(node)) return follow(node.expression)
  if (is.isConditionalExpression(node)) return follow(node.whenTrue, node.whenFalse)
  if (is.isBinaryExpression(node) && choices.has(node.operatorToken.kind))
    return follow(node.left, node.right)
  if (is.isElementAccessExpression(node)) {
    const key = is.isStringLiteral(node.argumentExpression) ? node.argumentExpression.text : undefined
    return elementsOf(reflector, node.expression, key, node, seen)
  }
  if (!is.isIdentifier(node) && !is.isPropertyAccessExpression(node)) return [{ kind: 'code', node }]

  const local = is.isIdentifier(node) && localDeclarations(node)
  if (local) return local.flatMap((declaration) => sourcesOfDeclaration(reflector, declaration, node, seen))
  const origins = sourcesOfSymbol(reflector, symbolAt(reflector, node), node, seen)
  const isOpen = origins.some(({ kind }) => kind === 'opaque')
  const parameter = isOpen && is.isPropertyAccessExpression(node) && parameterNamedBy(node.expression)
  if (!parameter) return origins
  const slot = { parameter, member: nameOf(node), usedAt: node }
  return origins.map((origin) => (origin.kind === 'opaque' ? { kind: 'slot', slot } : origin))
}

/** What a table or a list that is written out holds, under one key or under any. */
function elementsOf(
  reflector: Reflector,
  table: Node,
  key: string | undefined,
  use: Node,
  seen: Set<Node>,
): ValueSource[] {
  const values = sourcesOf(reflector, table, seen).flatMap((origin) =>
    origin.kind === 'code' ? valuesIn(origin.node, key) : [],
  )
  const found = values.flatMap((value) => sourcesOfDeclaration(reflector, value, use, seen))
  return found.length > 0 ? found : [{ kind: 'opaque', node: use }]
}

export function sourcesOfSymbol(
  reflector: Reflector,
  symbol: Symbol | undefined,
  use: Node,
  seen = new Set<Node>(),
): ValueSource[] {
  if (!symbol?.declarations.length) return [{ kind: 'opaque', node: use }]
  const own = symbol.declarations.filter(({ path }) => isAppFile(path))
  if (own.length === 0) return [{ kind: 'foreign', node: use, symbol }]
  return own.flatMap((handle) => {
    const declaration = handle.resolve()
    if (!declaration || is.isInterfaceDeclaration(declaration)) return []
    // As a property, a constructor's parameter outlives the call that gave it.
    if (is.isParameterDeclaration(declaration))
      return [
        { kind: 'passed', node: declaration },
        { kind: 'opaque', node: use },
      ]
    return sourcesOfDeclaration(reflector, declaration, use, seen)
  })
}

/** The origins of one member of what an expression gives. An object literal that lacks it has none. */
export function sourcesOfMember(
  reflector: Reflector,
  object: Node,
  member: string,
  use: Node,
): ValueSource[] {
  return sourcesOf(reflector, object).flatMap((origin): ValueSource[] => {
    if (origin.kind === 'passed' || origin.kind === 'caught') return []
    if (origin.kind === 'slot' && !origin.slot.member)
      return [{ kind: 'slot', slot: { ...origin.slot, member, usedAt: use } }]
    const isPlain =
      origin.kind === 'code' &&
      is.isObjectLiteralExpression(origin.node) &&
      !origin.node.properties.some(is.isSpreadAssignment)
    if (isPlain)
      return valuesIn(origin.node, member).flatMap((value) =>
        sourcesOfDeclaration(reflector, value, use, new Set()),
      )
    return sourcesOfSymbol(reflector, propertyOf(reflector.typesAt([object])[0]!, member), use)
  })
}

export function propertyOf(type: Type, name: string): Symbol | undefined {
  return type.getProperties().find((property) => property.name === name)
}

/** The members of an object literal, or the elements of a list. */
export function valuesIn(node: Node, key?: string): Node[] {
  if (is.isArrayLiteralExpression(node)) return [...node.elements]
  if (!is.isObjectLiteralExpression(node)) return []
  return node.properties.filter((property) => key === undefined || nameOf(property) === key)
}

function parameterNamedBy(expression: Expression): ParameterDeclaration | undefined {
  const node = unwrap(expression)
  return is.isIdentifier(node) ? localDeclarations(node)?.find(is.isParameterDeclaration) : undefined
}

export function sourcesOfDeclaration(
  reflector: Reflector,
  node: Node,
  use: Node,
  seen: Set<Node>,
): ValueSource[] {
  if (is.isSourceFile(node)) return [{ kind: 'opaque', node: use }]
  const passed: ValueSource = { kind: 'passed', node }
  if (is.isParameterDeclaration(node))
    return [passed, { kind: 'slot', slot: { parameter: node, usedAt: use } }]
  if (is.isCatchClause(node.parent)) return [{ kind: 'caught' }]
  if (isClass(node) || (isFunction(node) && (node as { body?: Node }).body))
    return [passed, { kind: 'code', node }]
  if (is.isArrayLiteralExpression(node.parent)) return sourcesOf(reflector, node, seen)
  const loop = is.isVariableDeclaration(node) && node.parent.parent
  if (loop && is.isForOfStatement(loop)) return elementsOf(reflector, loop.expression, undefined, use, seen)
  if (is.isBindingElement(node)) {
    const holder = node.parent.parent
    const member =
      is.isObjectBindingPattern(node.parent) && ((node.propertyName ?? node.name) as { text?: string }).text
    const fallback = node.initializer ? sourcesOf(reflector, node.initializer, seen) : []
    if (member && is.isParameterDeclaration(holder))
      return [{ kind: 'slot', slot: { parameter: holder, member, usedAt: use } }, ...fallback]
    if (member && is.isVariableDeclaration(holder) && holder.initializer && !seen.has(node))
      return seen.add(node) && [...sourcesOfMember(reflector, holder.initializer, member, use), ...fallback]
  }
  const values = writtenValues(node)
  if (values.length === 0) return [passed, { kind: 'opaque', node: use }]
  return [passed, ...values.flatMap((value) => sourcesOf(reflector, value, seen))]
}

function writtenValues(node: Node): Node[] {
  if (is.isShorthandPropertyAssignment(node)) return [node.name]
  if (is.isExportAssignment(node)) return [node.expression]
  const { initializer } = node as { initializer?: Node }
  if (is.isPropertyDeclaration(node) && !initializer) return functionsAssignedTo(node)
  const isVariable = is.isVariableDeclaration(node) && !(node.parent.flags & NodeFlags.Const)
  const assigned = (isVariable ? referencesTo(node) : []).flatMap((name) =>
    isAssignment(name.parent) && name.parent.left === name ? [name.parent.right] : [],
  )
  return initializer ? [initializer, ...assigned] : assigned
}

/** `this.find = (id) => …` in a constructor. What it is handed from outside stays unknown. */
function functionsAssignedTo(field: Node): Node[] {
  const assigned = findAll(field.parent, isAssignment).filter(
    ({ left }) => left.getText() === `this.${nameOf(field)}`,
  )
  return assigned.map(({ right }) => unwrap(right)).filter(isFunction)
}
