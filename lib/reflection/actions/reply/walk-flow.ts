import {
  type Expression,
  type Node,
  type SwitchStatement,
  SyntaxKind,
  type TryStatement,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isFunction } from '../../checker/syntax.js'
import { joinStates, type ReplyState } from './reply-state.js'

/** The state at some point of a function. Undefined where no path leads, as after a `return`. */
type PathState = ReplyState | undefined

/** Gives the state after a node, whose parts have been walked. It also gets inner functions, which are not entered. */
type VisitNode = (node: Node, state: ReplyState) => ReplyState

/** A point at which a function hands something to its caller. */
export interface FunctionExit {
  kind: 'return' | 'throw' | 'yield'
  expression: Expression | undefined
  state: ReplyState
}

const shortCircuitOperators = new Set([
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
])

/** The statements that may be left, or begun again, at any point inside them. */
const loopKinds = new Set([
  SyntaxKind.ForStatement,
  SyntaxKind.ForInStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.LabeledStatement,
])

/** Follows every path through the body of a function, and gives the state of the reply at each exit. */
export function walkFlow(body: Node, start: ReplyState, visit: VisitNode): FunctionExit[] {
  return new FlowWalker(visit).exitsOf(body, start)
}

function joinPaths(a: PathState, b: PathState): PathState {
  if (!a) return b
  if (!b) return a
  return joinStates(a, b)
}

class FlowWalker {
  readonly #exits: FunctionExit[] = []
  /** For each `try` and each loop around the current node, all the states that were met inside it, joined. */
  readonly #statesMet: { joined: ReplyState }[] = []
  /** For each `switch` around the current node, the states at its `break`s, joined. */
  readonly #breaks: { joined: PathState }[] = []

  constructor(private readonly visit: VisitNode) {}

  exitsOf(body: Node, start: ReplyState): FunctionExit[] {
    if (is.isBlock(body)) this.#exit('return', undefined, this.#walkChildren(body, start))
    else this.#exit('return', body as Expression, start)
    return this.#exits
  }

  #walk(node: Node | undefined, state: PathState): PathState {
    if (!node || !state) return state
    if (is.isReturnStatement(node)) return this.#exit('return', node.expression, state)
    if (is.isThrowStatement(node)) return this.#exit('throw', node.expression, state)
    if (is.isYieldExpression(node)) return this.#exit('yield', node.expression, state)
    if (is.isContinueStatement(node)) return undefined
    if (is.isBreakStatement(node)) return this.#break(state)
    if (is.isIfStatement(node))
      return this.#walkBranches(node.expression, node.thenStatement, node.elseStatement, state)
    if (is.isConditionalExpression(node))
      return this.#walkBranches(node.condition, node.whenTrue, node.whenFalse, state)
    // In `isNew && reply.code(201)`, the right side may be skipped.
    if (is.isBinaryExpression(node) && shortCircuitOperators.has(node.operatorToken.kind))
      return this.#walkBranches(node.left, undefined, node.right, state)
    if (is.isTryStatement(node)) return this.#walkTry(node, state)
    if (is.isSwitchStatement(node)) return this.#walkSwitch(node, state)
    if (loopKinds.has(node.kind)) return this.#walkLoop(node, state)
    return this.#walkInOrder(node, state)
  }

  #walkChildren(node: Node, start: PathState): PathState {
    let state = start
    node.forEachChild((child) => {
      state = this.#walk(child, state)
    })
    return state
  }

  /** A node that does not branch: first its parts, and then the node itself. */
  #walkInOrder(node: Node, state: ReplyState): PathState {
    const before = isFunction(node) ? state : this.#walkChildren(node, state)
    if (!before) return undefined
    const after = this.visit(node, before)
    if (after === before) return after
    for (const met of this.#statesMet) met.joined = joinStates(met.joined, after)
    return after
  }

  #exit(kind: FunctionExit['kind'], expression: Expression | undefined, before: PathState): PathState {
    const state = this.#walk(expression, before)
    if (state) this.#exits.push({ kind, expression, state })
    // Only after a `yield` does the function go on.
    return kind === 'yield' ? state : undefined
  }

  #break(state: ReplyState): undefined {
    const innermost = this.#breaks.at(-1)
    if (innermost) innermost.joined = joinPaths(innermost.joined, state)
  }

  #walkBranches(
    condition: Node,
    first: Node | undefined,
    second: Node | undefined,
    state: ReplyState,
  ): PathState {
    const tested = this.#walk(condition, state)
    return joinPaths(this.#walk(first, tested), this.#walk(second, tested))
  }

  #walkTry({ tryBlock, catchClause, finallyBlock }: TryStatement, state: ReplyState): PathState {
    const exitsBefore = this.#exits.length
    this.#statesMet.push({ joined: state })
    const afterTry = this.#walk(tryBlock, state)
    // Anything in the block may throw, so the `catch` may begin in any state that was met there.
    const whenThrown = this.#statesMet.pop()!.joined
    const afterCatch = catchClause && this.#walk(catchClause.block, whenThrown)
    const afterBoth = joinPaths(afterTry, afterCatch)

    // `finally` also runs after each `return` and `throw` inside the statement.
    for (const exit of this.#exits.slice(exitsBefore)) {
      if (exit.kind !== 'yield') exit.state = this.#walk(finallyBlock, exit.state) ?? exit.state
    }
    if (afterBoth) return this.#walk(finallyBlock, afterBoth)
    // No path goes on, but `finally` may still have exits of its own.
    this.#walk(finallyBlock, whenThrown)
    return undefined
  }

  #walkSwitch({ expression, caseBlock: { clauses } }: SwitchStatement, state: ReplyState): PathState {
    const tested = this.#walk(expression, state)
    // Without a `default`, no clause may run at all.
    const whenNoneMatches = clauses.some(is.isDefaultClause) ? undefined : tested
    this.#breaks.push({ joined: whenNoneMatches })
    let fallingThrough: PathState
    for (const clause of clauses)
      fallingThrough = this.#walkChildren(clause, joinPaths(fallingThrough, tested))
    return joinPaths(fallingThrough, this.#breaks.pop()!.joined)
  }

  /** A loop that changes the reply is walked twice, since its second round begins with those changes. */
  #walkLoop(loop: Node, state: ReplyState): ReplyState {
    const afterFirstRound = this.#walkRound(loop, state)
    if (afterFirstRound === state) return state
    return this.#walkRound(loop, afterFirstRound)
  }

  #walkRound(loop: Node, state: ReplyState): ReplyState {
    this.#statesMet.push({ joined: state })
    this.#walkChildren(loop, state)
    return this.#statesMet.pop()!.joined
  }
}
