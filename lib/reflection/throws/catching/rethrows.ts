import { type CallExpression, type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { isFunction, unwrap } from '../../checker/syntax.js'
import { calledExpression, isAssignment, withWrappers } from '../../names/expression-syntax.js'
import { localDeclarations, referencesTo } from '../../names/local-declarations.js'
import type { CatchHandler, ErrorExit, KnownError } from '../possible-throw.js'
import { CaughtError } from './caught-error.js'

/** The calls that fail with their argument, as `throw` does. */
const failsWithArgument = /^(?:Promise\.reject|reject|(?:this\.)?reply\.send)$/

/**
 * Whether a handler may throw this error again. `catch (error) { if (!(error instanceof NotFound)) throw error }`
 * does so for a `Conflict`, and not for a `NotFound`.
 */
export function mayRethrow(reflector: Reflector, error: KnownError, handler: CatchHandler): boolean {
  return mayLeave(reflector, error, handler, 'throws', [])
}

/** `outerBodies` are the handlers that have passed the error to this one. They may call each other in a circle. */
function mayLeave(
  reflector: Reflector,
  error: KnownError,
  { variable, body }: CatchHandler,
  exit: ErrorExit,
  outerBodies: Node[],
): boolean {
  if (!variable || outerBodies.includes(body)) return false
  const caught = new CaughtError(reflector, error, variable)
  return new ExitSearch(caught, exit, [...outerBodies, body]).findsExitIn(body)
}

/** Walks the paths that a handler takes for one error, in search of a place that throws or returns that error. */
class ExitSearch {
  #isFound = false

  constructor(
    private readonly caught: CaughtError,
    private readonly exit: ErrorExit,
    private readonly bodies: Node[],
  ) {}

  findsExitIn(body: Node): boolean {
    // An arrow function without braces returns its body.
    if (this.exit === 'returns' && !is.isBlock(body)) return this.#mayBeError(body as Expression)
    this.#walk(body)
    return this.#isFound
  }

  /** Tells whether the code after this node may run. */
  #walk(node: Node | undefined): boolean {
    const { caught } = this
    if (!node || isFunction(node)) return true
    if (is.isBlock(node)) return node.statements.every((statement) => this.#walk(statement))
    if (is.isIfStatement(node))
      return this.#walkBranches(caught.branches(node.expression, node.thenStatement, node.elseStatement))
    if (is.isConditionalExpression(node))
      return this.#walkBranches(caught.branches(node.condition, node.whenTrue, node.whenFalse))
    if (is.isSwitchStatement(node)) return this.#walkCases(caught.cases(node))

    node.forEachChild((child) => void this.#walk(child))
    this.#isFound ||= this.#isExit(node)
    return !endsPath(node)
  }

  #walkBranches(branches: (Node | undefined)[]): boolean {
    // Every branch is walked, which `some` would not do.
    return branches.map((branch) => this.#walk(branch)).includes(true)
  }

  #walkCases(cases: Node[][]): boolean {
    const goesOn = cases.map((statements) => {
      const reachesEnd = statements.every((statement) => this.#walk(statement))
      return reachesEnd || statements.some(isJump)
    })
    return goesOn.includes(true)
  }

  #isExit(node: Node): boolean {
    if (this.exit === 'returns') return is.isReturnStatement(node) && this.#mayBeError(node.expression)
    if (is.isThrowStatement(node)) return this.#mayBeError(node.expression)
    if (isAssignment(node)) return this.#mayBeError(node.right) && isThrownLater(node.left)
    if (!is.isCallExpression(node)) return false
    if (failsWithArgument.test(calledExpression(node).getText())) return this.#mayBeError(node.arguments[0])
    return this.#leavesCallee(node, 'throws')
  }

  /** Whether the value of an expression may be the caught error itself. */
  #mayBeError(expression: Expression | undefined): boolean {
    if (!expression) return false
    const node = unwrap(expression)
    if (is.isAwaitExpression(node)) return this.#mayBeError(node.expression)
    if (is.isConditionalExpression(node)) {
      const branches = this.caught.branches(node.condition, node.whenTrue, node.whenFalse)
      return branches.some((branch) => this.#mayBeError(branch))
    }
    if (is.isBinaryExpression(node)) return this.#mayBeError(node.left) || this.#mayBeError(node.right)
    if (!is.isCallExpression(node)) return this.caught.isNamedBy(node)
    if (calledExpression(node).getText() === 'Object.assign') return this.#mayBeError(node.arguments[0])
    return this.#leavesCallee(node, 'returns')
  }

  /** Whether a call such as `translate(error)` hands the error to a function that throws or returns it. */
  #leavesCallee(call: CallExpression, exit: ErrorExit): boolean {
    const { reflector, error } = this.caught
    return this.caught
      .handlersCalledBy(call)
      .some((handler) => mayLeave(reflector, error, handler, exit, this.bodies))
  }
}

function isJump({ kind }: Node): boolean {
  return kind === SyntaxKind.BreakStatement || kind === SyntaxKind.ContinueStatement
}

function endsPath(node: Node): boolean {
  if (is.isThrowStatement(node) || is.isReturnStatement(node)) return true
  return isJump(node)
}

/** A retry loop keeps its error with `last = error`, and gives up with `throw last` or `throw last ?? fallback`. */
function isThrownLater(variable: Node): boolean {
  return localDeclarations(variable)
    .flatMap(referencesTo)
    .map((reference) => withWrappers(reference).parent)
    .some((user) => is.isThrowStatement(is.isBinaryExpression(user) ? user.parent : user))
}
