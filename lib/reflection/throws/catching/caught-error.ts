import {
  type BinaryExpression,
  type CallExpression,
  type Expression,
  type Node,
  type SwitchStatement,
  SyntaxKind,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { unwrap } from '../../checker/syntax.js'
import { calledExpression } from '../../names/expression-syntax.js'
import { returnedBy } from '../../names/function-syntax.js'
import { localDeclarations } from '../../names/local-declarations.js'
import { classNamedBy, isInstanceOf } from '../errors/error-classes.js'
import { errorStatusesAt, isStatusAccess } from '../errors/error-status.js'
import type { CatchHandler, KnownError } from '../possible-throw.js'
import { and, compare, type ConditionResult, not, or } from './condition-result.js'
import { handlerFunctions } from './handler-functions.js'

/** How many steps of `const failure = error` are followed. Declarations may refer to each other in a circle. */
const maxAliasDepth = 3
/** How many constants and guard functions inside one another are evaluated. */
const maxConditionDepth = 4

/** A variable that holds one known error. It tells which way the conditions on that variable go. */
export class CaughtError {
  constructor(
    readonly reflector: Reflector,
    readonly error: KnownError,
    private readonly variable: Node,
    private readonly conditionDepth = 0,
  ) {}

  /** Whether an expression is the variable, or another name for it: `const failure = error as Error`. */
  isNamedBy(expression: Node, aliasDepth = 0): boolean {
    const [declaration] = localDeclarations(unwrap(expression as Expression))
    if (!declaration) return false
    if (declaration === this.variable) return true
    if (!is.isVariableDeclaration(declaration) || !declaration.initializer) return false
    return aliasDepth < maxAliasDepth && this.isNamedBy(declaration.initializer, aliasDepth + 1)
  }

  /** The functions that a call hands the error to. */
  handlersCalledBy(call: CallExpression): CatchHandler[] {
    const index = call.arguments.findIndex((argument) => this.isNamedBy(argument))
    if (index === -1) return []
    return handlerFunctions(this.reflector, calledExpression(call), index)
  }

  /** The branch that a condition chooses, or both if that cannot be told. */
  branches<Branch>(condition: Expression, whenTrue: Branch, whenFalse: Branch): Branch[] {
    const result = this.#evaluate(condition)
    if (result === 'unknown') return [whenTrue, whenFalse]
    return result ? [whenTrue] : [whenFalse]
  }

  /** For each clause at which a `switch` may start, the statements from there to its end. */
  cases({ expression, caseBlock: { clauses } }: SwitchStatement): Node[][] {
    const statementsFrom = (index: number): Node[] =>
      clauses.slice(index).flatMap(({ statements }) => [...statements])

    const cases: Node[][] = []
    for (const [index, clause] of clauses.entries()) {
      if (!is.isCaseClause(clause)) continue
      const matches = this.#evaluateCase(expression, clause.expression)
      if (matches !== false) cases.push(statementsFrom(index))
      if (matches === true) return cases
    }
    const defaultIndex = clauses.findIndex(is.isDefaultClause)
    cases.push(defaultIndex === -1 ? [] : statementsFrom(defaultIndex))
    return cases
  }

  /** `switch (true) { case error instanceof Gone: … }` or `switch (error.status) { case 410: … }` */
  #evaluateCase(subject: Expression, label: Expression): ConditionResult {
    if (subject.kind === SyntaxKind.TrueKeyword) return this.#evaluate(label)
    return this.#compareStatus(subject, SyntaxKind.EqualsEqualsEqualsToken, label)
  }

  #evaluate(condition: Expression): ConditionResult {
    const node = unwrap(condition)
    // An error is an object, so `if (error)` holds.
    if (this.isNamedBy(node)) return true
    if (is.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
      return not(this.#evaluate(node.operand))
    if (is.isBinaryExpression(node)) return this.#evaluateBinary(node)

    if (this.conditionDepth >= maxConditionDepth) return 'unknown'
    if (is.isIdentifier(node)) return this.#evaluateConstant(node)
    if (is.isCallExpression(node)) return this.#evaluateGuard(node)
    return 'unknown'
  }

  #evaluateBinary({ left, operatorToken, right }: BinaryExpression): ConditionResult {
    switch (operatorToken.kind) {
      case SyntaxKind.AmpersandAmpersandToken:
        return and(this.#evaluate(left), this.#evaluate(right))
      case SyntaxKind.BarBarToken:
        return or(this.#evaluate(left), this.#evaluate(right))
      case SyntaxKind.InstanceOfKeyword:
        return this.#evaluateInstanceOf(left, right)
      default:
        return this.#compareStatus(left, operatorToken.kind, right)
    }
  }

  #evaluateInstanceOf(value: Expression, className: Expression): ConditionResult {
    if (!this.isNamedBy(value)) return 'unknown'
    const errorClass = classNamedBy(this.reflector, className)
    return errorClass ? isInstanceOf(this.error, errorClass) : 'unknown'
  }

  /** `isMissing`, after `const isMissing = error instanceof NotFound`. */
  #evaluateConstant(name: Node): ConditionResult {
    const [declaration] = localDeclarations(name)
    if (!declaration || !is.isVariableDeclaration(declaration)) return 'unknown'
    const isConstant = declaration.parent.getText().startsWith('const')
    if (!isConstant || !declaration.initializer) return 'unknown'
    return this.#evaluateNested(declaration.initializer, this.variable)
  }

  /** `isMissing(error)`, where that can only be one function, which has one `return`. */
  #evaluateGuard(call: CallExpression): ConditionResult {
    const guards = this.handlersCalledBy(call)
    if (guards.length !== 1) return 'unknown'
    const { variable, body } = guards[0]!
    const results = returnedBy(body.parent)
    if (!variable || results.length !== 1) return 'unknown'
    return this.#evaluateNested(results[0] as Expression, variable)
  }

  #evaluateNested(condition: Expression, variable: Node): ConditionResult {
    const nested = new CaughtError(this.reflector, this.error, variable, this.conditionDepth + 1)
    return nested.#evaluate(condition)
  }

  /** `error.statusCode >= 500` */
  #compareStatus(left: Expression, operator: SyntaxKind, right: Expression): ConditionResult {
    const { status } = this.error
    if (typeof status !== 'number') return 'unknown'
    const access = unwrap(left)
    if (!isStatusAccess(access) || !this.isNamedBy(access.expression)) return 'unknown'

    const [other, alternative] = errorStatusesAt(this.reflector, right)
    if (typeof other !== 'number' || alternative) return 'unknown'
    return compare(status, operator, other)
  }
}
