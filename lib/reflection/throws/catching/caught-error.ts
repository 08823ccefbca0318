import { type Expression, type Node, type SwitchStatement, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { isFunction, unwrap } from '../../checker/syntax.js'
import type { CatchHandler, KnownError } from '../possible-throw.js'
import { classNamedBy } from '../errors/error-classes.js'
import { statusesAt, statusNames } from '../errors/error-status.js'
import { localDeclarations } from '../local-names.js'
import { argumentsOf, calledExpression, returnedBy } from '../throw-points.js'
import { calleesOf } from '../callees.js'

/** True, false, or undefined for either. */
type ConditionResult = boolean | undefined

const comparisons = new Map<SyntaxKind, (left: number, right: number) => boolean>([
  [SyntaxKind.EqualsEqualsEqualsToken, (left, right) => left === right],
  [SyntaxKind.EqualsEqualsToken, (left, right) => left === right],
  [SyntaxKind.ExclamationEqualsEqualsToken, (left, right) => left !== right],
  [SyntaxKind.ExclamationEqualsToken, (left, right) => left !== right],
  [SyntaxKind.LessThanToken, (left, right) => left < right],
  [SyntaxKind.LessThanEqualsToken, (left, right) => left <= right],
  [SyntaxKind.GreaterThanToken, (left, right) => left > right],
  [SyntaxKind.GreaterThanEqualsToken, (left, right) => left >= right],
])

const not = (verdict: ConditionResult): ConditionResult => (verdict === undefined ? undefined : !verdict)
const both = (left: ConditionResult, right: ConditionResult): ConditionResult =>
  left === false || right === false ? false : left && right

/** A function as the handler of the error in one of its parameters. */
export function handlerOf(code: Node, index = 0): CatchHandler[] {
  const { parameters, body } = code as { parameters?: readonly Node[]; body?: Node }
  return isFunction(code) && body ? [{ variable: parameters?.[index], body }] : []
}

/** A variable that holds one known error, and what the tests on it come to. */
export class CaughtError {
  constructor(
    readonly reflector: Reflector,
    readonly error: KnownError,
    readonly variable: Node,
    /** How many guards and constants are being looked into, which may be circular. */
    readonly depth = 0,
  ) {}

  is(expression: Node, depth = 0): boolean {
    const node = unwrap(expression as Expression)
    const [declaration] = (is.isIdentifier(node) && localDeclarations(node)) || []
    if (!declaration || declaration === this.variable) return declaration !== undefined
    const alias = is.isVariableDeclaration(declaration) && declaration.initializer
    return Boolean(alias) && depth < 3 && this.is(alias as Node, depth + 1)
  }

  /** The functions that a call hands the error to. */
  handlersIn(call: Node): CatchHandler[] {
    const index = argumentsOf(call)!.findIndex((argument) => this.is(argument))
    if (index === -1) return []
    const targets = calleesOf(this.reflector, calledExpression(call))
    return targets.flatMap((target) => (target.kind === 'code' ? handlerOf(target.node, index) : []))
  }

  branches<Branch>(condition: Expression, whenTrue: Branch, whenFalse: Branch): Branch[] {
    const verdict = this.test(condition)
    return verdict === undefined ? [whenTrue, whenFalse] : [verdict ? whenTrue : whenFalse]
  }

  /** The statements that a `switch` may start to run, for each way into it. */
  cases({ expression, caseBlock: { clauses } }: SwitchStatement): Node[][] {
    const from = (index: number): Node[] =>
      index === -1 ? [] : clauses.slice(index).flatMap(({ statements }) => [...statements])
    const ways: Node[][] = []
    for (const [index, clause] of clauses.entries()) {
      if (!is.isCaseClause(clause)) continue
      const verdict =
        expression.kind === SyntaxKind.TrueKeyword
          ? this.test(clause.expression)
          : this.#compare(expression, SyntaxKind.EqualsEqualsEqualsToken, clause.expression)
      if (verdict !== false) ways.push(from(index))
      if (verdict) return ways
    }
    return [...ways, from(clauses.findIndex(is.isDefaultClause))]
  }

  test(condition: Expression): ConditionResult {
    const node = unwrap(condition)
    if (this.is(node)) return true
    if (is.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
      return not(this.test(node.operand))
    if (!is.isBinaryExpression(node)) return this.depth < 4 ? this.#lookInto(node) : undefined
    const { left, right, operatorToken } = node
    if (operatorToken.kind === SyntaxKind.AmpersandAmpersandToken)
      return both(this.test(left), this.test(right))
    if (operatorToken.kind === SyntaxKind.BarBarToken)
      return not(both(not(this.test(left)), not(this.test(right))))
    if (operatorToken.kind !== SyntaxKind.InstanceOfKeyword)
      return this.#compare(left, operatorToken.kind, right)
    const named = this.is(left) ? classNamedBy(this.reflector, right) : undefined
    return named && this.error.classes.some(({ key }) => key === named.key)
  }

  /** A constant that holds a test, or a guard that is one. */
  #lookInto(node: Node): ConditionResult {
    const { reflector, error, variable, depth } = this
    if (is.isIdentifier(node)) {
      const [declaration] = localDeclarations(node) ?? []
      const isConstant =
        declaration &&
        is.isVariableDeclaration(declaration) &&
        declaration.parent.getText().startsWith('const')
      return isConstant && declaration.initializer
        ? new CaughtError(reflector, error, variable, depth + 1).test(declaration.initializer)
        : undefined
    }
    const [guard, rival] = is.isCallExpression(node) ? this.handlersIn(node) : []
    const [result, another] = guard ? returnedBy(guard.body.parent) : []
    if (!guard?.variable || !result || rival || another) return undefined
    return new CaughtError(reflector, error, guard.variable, depth + 1).test(result as Expression)
  }

  #compare(left: Expression, operator: SyntaxKind, right: Expression): ConditionResult {
    const { status } = this.error
    const subject = unwrap(left)
    const isStatus =
      is.isPropertyAccessExpression(subject) &&
      statusNames.includes(subject.name.text) &&
      this.is(subject.expression)
    if (!isStatus || typeof status !== 'number') return undefined
    const [other, rival] = statusesAt(this.reflector, right)
    return typeof other === 'number' && !rival ? comparisons.get(operator)?.(status, other) : undefined
  }
}
