import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { isFunction, unwrap } from '../../checker/syntax.js'
import type { PossibleThrow, CatchHandler, KnownError } from '../possible-throw.js'
import { CaughtError } from './caught-error.js'
import { localDeclarations, outermost, referencesTo } from '../local-names.js'
import { isAssignment } from '../value-sources.js'
import { calledExpression } from '../throw-points.js'

/** The effect, if each of these handlers may throw it again. One that is still a slot takes them along. */
export function getsPast(
  reflector: Reflector,
  effect: PossibleThrow,
  handlers: CatchHandler[],
): PossibleThrow[] {
  const { cause, timing } = effect
  if (handlers.length === 0 || timing === 'sent' || cause.kind === 'unread') return [effect]
  if (cause.kind === 'error')
    return handlers.every((each) => passesOn(reflector, cause.error, each, 'throws')) ? [effect] : []
  if (handlers.some(({ variable }) => !variable)) return []
  return [
    {
      ...effect,
      handlers: [...new Map([...effect.handlers, ...handlers].map((each) => [each.body, each])).values()],
    },
  ]
}

/** The `catch` clauses around a node, within its function. */
export function handlersAround(node: Node): CatchHandler[] {
  const handlers: CatchHandler[] = []
  for (let inner = node; inner.parent && !isFunction(inner.parent); inner = inner.parent) {
    const outer = inner.parent
    if (!is.isTryStatement(outer) || inner === outer.finallyBlock) continue
    const { tryBlock, catchClause, finallyBlock } = outer
    if (inner === tryBlock && catchClause)
      handlers.push({ variable: catchClause.variableDeclaration, body: catchClause.block })
    if (finallyBlock?.statements.some(is.isReturnStatement))
      handlers.push({ variable: undefined, body: finallyBlock })
  }
  return handlers
}

/** A retry loop keeps its last error in a variable, and throws that once it gives up. */
function isThrownLater(variable: Node): boolean {
  const uses = ((is.isIdentifier(variable) && localDeclarations(variable)) || []).flatMap(referencesTo)
  return uses
    .map(outermost)
    .some(({ parent }) => is.isThrowStatement(is.isBinaryExpression(parent) ? parent.parent : parent))
}

const jumps = new Set([SyntaxKind.BreakStatement, SyntaxKind.ContinueStatement])

/** Runs a handler in the mind, for one error, and tells whether it may throw that error, or return it. */
function passesOn(
  reflector: Reflector,
  error: KnownError,
  handler: CatchHandler,
  how: 'throws' | 'returns',
  seen: Node[] = [],
): boolean {
  if (!handler.variable || seen.includes(handler.body)) return false
  const caught = new CaughtError(reflector, error, handler.variable)
  const isPassedOnBy = (call: Node, way: typeof how): boolean =>
    caught.handlersIn(call).some((next) => passesOn(reflector, error, next, way, [...seen, handler.body]))

  const gives = (expression: Expression | undefined): boolean => {
    const node = expression && unwrap(expression)
    if (!node) return false
    if (is.isAwaitExpression(node)) return gives(node.expression)
    if (is.isConditionalExpression(node))
      return caught.branches(node.condition, node.whenTrue, node.whenFalse).some(gives)
    if (is.isBinaryExpression(node)) return gives(node.left) || gives(node.right)
    if (!is.isCallExpression(node)) return caught.is(node)
    return calledExpression(node).getText() === 'Object.assign'
      ? gives(node.arguments[0])
      : isPassedOnBy(node, 'returns')
  }

  let isFound = how === 'returns' && !is.isBlock(handler.body) && gives(handler.body as Expression)
  /** Whether the code after this node may run. */
  const run = (node: Node | undefined): boolean => {
    if (!node || isFunction(node)) return true
    if (is.isBlock(node)) return node.statements.every(run)
    if (is.isIfStatement(node))
      return caught.branches(node.expression, node.thenStatement, node.elseStatement).map(run).includes(true)
    if (is.isConditionalExpression(node))
      return caught.branches(node.condition, node.whenTrue, node.whenFalse).map(run).includes(true)
    if (is.isSwitchStatement(node)) {
      const clauses = caught.cases(node)
      return clauses
        .map((statements) => statements.every(run) || statements.some(({ kind }) => jumps.has(kind)))
        .includes(true)
    }
    node.forEachChild((child) => void run(child))
    if (is.isCallExpression(node) && how === 'throws') {
      const isRejection = /^(?:Promise\.reject|reject|(?:this\.)?reply\.send)$/.test(
        calledExpression(node).getText(),
      )
      isFound ||= isRejection ? gives(node.arguments[0]) : isPassedOnBy(node, 'throws')
    }
    if (isAssignment(node) && how === 'throws') isFound ||= gives(node.right) && isThrownLater(node.left)
    if (!is.isThrowStatement(node) && !is.isReturnStatement(node)) return !jumps.has(node.kind)
    isFound ||= is.isThrowStatement(node) === (how === 'throws') && gives(node.expression)
    return false
  }
  run(handler.body)
  return isFound
}
