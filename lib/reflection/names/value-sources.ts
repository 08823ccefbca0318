import {
  type BindingElement,
  type ElementAccessExpression,
  type Expression,
  type Node,
  type ParameterDeclaration,
  type PropertyAccessExpression,
  SyntaxKind,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { isAppFile } from '../../files/is-app-file.js'
import { isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { unwrap } from '../checker/syntax.js'
import { assignedValues } from './assigned-values.js'
import { destructuredProperty, literalMembers } from './expression-syntax.js'
import { isFunctionWithBody } from './function-syntax.js'
import { localDeclarations } from './local-declarations.js'
import { resolveName } from './resolve-name.js'
import { propertyOf } from './properties.js'

/** A value that only a function's caller knows: a parameter, or one member of it, such as `options.status`. */
export interface ParameterUse {
  parameter: ParameterDeclaration
  member?: string
  /** The expression that reads it. Its type has to do where no caller is known. */
  usedAt: Node
}

/** Where the value of an expression may come from. */
export type ValueSource =
  /** The code that makes it: a literal, a call, a function or a class. */
  | { kind: 'code'; node: Node }
  | { kind: 'parameter'; use: ParameterUse }
  /** A package or the platform declares it. */
  | { kind: 'external'; node: Node; symbol: Symbol }
  /** It cannot be followed, so only the type of `node` tells anything. */
  | { kind: 'unknown'; node: Node }
  /** It is the variable of a `catch` clause. */
  | { kind: 'caught' }
  /** No value, but a declaration that was met on the way, whose docblock may tell more. */
  | { kind: 'declaration'; node: Node }

const fallbackOperators = new Set([SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken])

/**
 * Follows an expression back through variables, properties and imports. After
 * `const error = isGone ? new Gone() : new NotFound()`, the sources of `error` are its declaration and both `new`s.
 */
export function sourcesOf(reflector: Reflector, expression: Node, seen = new Set<Node>()): ValueSource[] {
  const node = unwrap(expression as Expression)
  if (seen.has(node)) return []
  seen.add(node)

  const alternatives = alternativesOf(node)
  if (alternatives) return alternatives.flatMap((each) => sourcesOf(reflector, each, seen))
  if (is.isIdentifier(node)) return sourcesOfIdentifier(reflector, node, seen)
  if (is.isPropertyAccessExpression(node)) return sourcesOfProperty(reflector, node, seen)
  if (is.isElementAccessExpression(node))
    return sourcesOfElements(reflector, node.expression, constantKeyOf(node), node, seen)
  return [{ kind: 'code', node }]
}

/** The operands whose value an expression passes on: those of `await a`, `test ? a : b`, `a ?? b` and `a || b`. */
function alternativesOf(node: Node): Node[] | undefined {
  if (is.isAwaitExpression(node)) return [node.expression]
  if (is.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse]
  const hasFallback = is.isBinaryExpression(node) && fallbackOperators.has(node.operatorToken.kind)
  return hasFallback ? [node.left, node.right] : undefined
}

function constantKeyOf({ argumentExpression }: ElementAccessExpression): string | undefined {
  return is.isStringLiteral(argumentExpression) ? argumentExpression.text : undefined
}

function sourcesOfIdentifier(reflector: Reflector, name: Node, seen: Set<Node>): ValueSource[] {
  const declarations = localDeclarations(name)
  if (declarations.length === 0) return sourcesOfSymbol(reflector, resolveName(reflector, name), name, seen)
  return declarations.flatMap((declaration) => sourcesOfDeclaration(reflector, declaration, name, seen))
}

function sourcesOfProperty(
  reflector: Reflector,
  access: PropertyAccessExpression,
  seen: Set<Node>,
): ValueSource[] {
  const sources = sourcesOfSymbol(reflector, resolveName(reflector, access), access, seen)
  if (!sources.some(({ kind }) => kind === 'unknown')) return sources

  // The interface of a parameter says nothing of the value of `options.status`, but each caller does.
  const parameter = localDeclarations(unwrap(access.expression)).find(is.isParameterDeclaration)
  if (!parameter) return sources
  const use = { parameter, member: access.name.text, usedAt: access }
  return sources.map((source) => (source.kind === 'unknown' ? { kind: 'parameter', use } : source))
}

/** What an array or object literal holds under one key, or under any if the key is not known. */
function sourcesOfElements(
  reflector: Reflector,
  collection: Node,
  key: string | undefined,
  usedAt: Node,
  seen: Set<Node>,
): ValueSource[] {
  const sources = sourcesOf(reflector, collection, seen)
    .filter((source) => source.kind === 'code')
    .flatMap(({ node }) => literalMembers(node, key))
    .flatMap((member) => sourcesOfDeclaration(reflector, member, usedAt, seen))
  return sources.length > 0 ? sources : [{ kind: 'unknown', node: usedAt }]
}

export function sourcesOfSymbol(
  reflector: Reflector,
  symbol: Symbol | undefined,
  usedAt: Node,
  seen = new Set<Node>(),
): ValueSource[] {
  const unknown: ValueSource = { kind: 'unknown', node: usedAt }
  if (!symbol?.declarations.length) return [unknown]
  const handles = symbol.declarations.filter(({ path }) => isAppFile(path))
  if (handles.length === 0) return [{ kind: 'external', node: usedAt, symbol }]

  return handles.flatMap((handle) => {
    const node = handle.resolve()
    if (!node || is.isInterfaceDeclaration(node)) return []
    // `this.users` outlives the call of `constructor(private users: Users)`, so no caller can tell its value.
    if (is.isParameterDeclaration(node)) return [{ kind: 'declaration', node }, unknown]
    return sourcesOfDeclaration(reflector, node, usedAt, seen)
  })
}

/** The sources of `object.member`. If the object is a literal that lacks the member, there are none. */
export function sourcesOfMember(
  reflector: Reflector,
  object: Node,
  member: string,
  usedAt: Node,
): ValueSource[] {
  return sourcesOf(reflector, object).flatMap((source): ValueSource[] => {
    if (source.kind === 'declaration' || source.kind === 'caught') return []
    if (source.kind === 'parameter' && !source.use.member)
      return [{ kind: 'parameter', use: { ...source.use, member, usedAt } }]
    if (source.kind === 'code' && showsAllMembers(source.node))
      return literalMembers(source.node, member).flatMap((each) =>
        sourcesOfDeclaration(reflector, each, usedAt),
      )

    const property = propertyOf(reflector.typeAt(object), member)
    return sourcesOfSymbol(reflector, property, usedAt)
  })
}

function showsAllMembers(node: Node): boolean {
  return is.isObjectLiteralExpression(node) && !node.properties.some(is.isSpreadAssignment)
}

/** The sources of what a declaration, or a member of a literal, holds. */
export function sourcesOfDeclaration(
  reflector: Reflector,
  node: Node,
  usedAt: Node,
  seen = new Set<Node>(),
): ValueSource[] {
  const unknown: ValueSource = { kind: 'unknown', node: usedAt }
  const declaration: ValueSource = { kind: 'declaration', node }
  // `import * as errors` is declared by a whole file.
  if (is.isSourceFile(node)) return [unknown]
  if (is.isParameterDeclaration(node))
    return [declaration, { kind: 'parameter', use: { parameter: node, usedAt } }]
  if (is.isCatchClause(node.parent)) return [{ kind: 'caught' }]
  if (isClass(node) || isFunctionWithBody(node)) return [declaration, { kind: 'code', node }]
  if (is.isArrayLiteralExpression(node.parent)) return sourcesOf(reflector, node, seen)

  const list = listIteratedBy(node)
  if (list) return sourcesOfElements(reflector, list, undefined, usedAt, seen)
  const destructured = is.isBindingElement(node) && sourcesOfBinding(reflector, node, usedAt, seen)
  if (destructured) return destructured

  const values = assignedValues(node)
  if (values.length === 0) return [declaration, unknown]
  return [declaration, ...values.flatMap((value) => sourcesOf(reflector, value, seen))]
}

/** `checks`, for the declaration of `check` in `for (const check of checks)`. */
function listIteratedBy(declaration: Node): Node | undefined {
  if (!is.isVariableDeclaration(declaration)) return undefined
  const statement = declaration.parent.parent
  return is.isForOfStatement(statement) ? statement.expression : undefined
}

/** The elements being followed. A loop with `const { next } = step; step = next` leads back to its own. */
const bindingsInProgress = new Set<Node>()

/** The sources of `status` in `const { status = 400 } = options`, or in such a parameter. Undefined for other patterns. */
function sourcesOfBinding(
  reflector: Reflector,
  element: BindingElement,
  usedAt: Node,
  seen: Set<Node>,
): ValueSource[] | undefined {
  const defaults = element.initializer ? sourcesOf(reflector, element.initializer, seen) : []
  const member = destructuredProperty(element)
  if (!member) return undefined

  const holder = element.parent.parent
  if (is.isParameterDeclaration(holder))
    return [{ kind: 'parameter', use: { parameter: holder, member, usedAt } }, ...defaults]
  if (!is.isVariableDeclaration(holder) || !holder.initializer) return undefined
  if (seen.has(element) || bindingsInProgress.has(element)) return undefined

  seen.add(element)
  bindingsInProgress.add(element)
  try {
    return [...sourcesOfMember(reflector, holder.initializer, member, usedAt), ...defaults]
  } finally {
    bindingsInProgress.delete(element)
  }
}
