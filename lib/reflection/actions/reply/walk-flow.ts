import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isFunction } from '../../checker/syntax.js'
import { joinStates, type ReplyState } from './reply-state.js'

/** Undefined where no path leads. */
type PathState = ReplyState | undefined

/** A point at which a function hands something to its caller. */
export interface FunctionExit {
  how: 'return' | 'throw' | 'yield'
  expression: Expression | undefined
  state: ReplyState
}

const shortCircuits = new Set([
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
])

const loops = new Set([
  SyntaxKind.ForStatement,
  SyntaxKind.ForInStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.LabeledStatement,
])

const join = (a: PathState, b: PathState): PathState => (a && b ? joinStates(a, b) : (a ?? b))

/**
 * Follows every path through the body of a function. `step` gives the effect of a node, after that of its
 * parts. It also gets the functions that the body holds, which are not entered.
 */
export function walkFlow(
  body: Node,
  start: ReplyState,
  step: (node: Node, state: ReplyState) => ReplyState,
): FunctionExit[] {
  const exits: FunctionExit[] = []
  const watchers: { seen: PathState }[] = []
  const switches: { left: PathState }[] = []

  /** Every state on the way, since a `catch` or the next round of a loop may follow any of them. */
  const watch = (state: ReplyState, run: () => void): ReplyState => {
    watchers.push({ seen: state })
    run()
    return watchers.pop()!.seen!
  }

  const parts = (node: Node, state: PathState): PathState => {
    node.forEachChild((child) => void (state = walk(child, state)))
    return state
  }

  const leave = (
    how: FunctionExit['how'],
    expression: Expression | undefined,
    before: PathState,
  ): PathState => {
    const state = walk(expression, before)
    if (state) exits.push({ how, expression, state })
    return state
  }

  const walk = (node: Node | undefined, state: PathState): PathState => {
    if (!node || !state) return state
    if (is.isReturnStatement(node)) return void leave('return', node.expression, state)
    if (is.isThrowStatement(node)) return void leave('throw', node.expression, state)
    if (is.isYieldExpression(node)) return leave('yield', node.expression, state)
    if (is.isContinueStatement(node)) return undefined
    if (is.isBreakStatement(node)) {
      const innermost = switches.at(-1)
      if (innermost) innermost.left = join(innermost.left, state)
      return undefined
    }
    if (is.isIfStatement(node)) {
      const tested = walk(node.expression, state)
      return join(walk(node.thenStatement, tested), walk(node.elseStatement, tested))
    }
    if (is.isConditionalExpression(node)) {
      const tested = walk(node.condition, state)
      return join(walk(node.whenTrue, tested), walk(node.whenFalse, tested))
    }
    if (is.isBinaryExpression(node) && shortCircuits.has(node.operatorToken.kind)) {
      const tested = walk(node.left, state)
      return join(tested, walk(node.right, tested))
    }
    if (is.isTryStatement(node)) {
      const earlier = exits.length
      let tried: PathState
      const seen = watch(state, () => (tried = walk(node.tryBlock, state)))
      const after = join(tried, node.catchClause && walk(node.catchClause.block, seen))
      for (const exit of exits.slice(earlier).filter(({ how }) => how !== 'yield'))
        exit.state = walk(node.finallyBlock, exit.state) ?? exit.state
      const finished = walk(node.finallyBlock, after ?? seen)
      return after && finished
    }
    if (is.isSwitchStatement(node)) {
      const tested = walk(node.expression, state)
      const { clauses } = node.caseBlock
      switches.push({ left: clauses.some(is.isDefaultClause) ? undefined : tested })
      const last = clauses.reduce((above: PathState, clause) => parts(clause, join(above, tested)), undefined)
      return join(last, switches.pop()!.left)
    }
    if (loops.has(node.kind)) {
      const once = watch(state, () => parts(node, state))
      return once === state ? state : watch(once, () => parts(node, once))
    }
    const before = isFunction(node) ? state : parts(node, state)
    const after = before && step(node, before)
    if (after !== before) for (const watcher of watchers) watcher.seen = join(watcher.seen, after)
    return after
  }

  if (is.isBlock(body)) leave('return', undefined, parts(body, start))
  else leave('return', body as Expression, start)
  return exits
}
