import { SyntaxKind } from 'typescript/ast'

/** What a condition comes to, as far as the source shows. */
export type ConditionResult = boolean | 'unknown'

export function not(result: ConditionResult): ConditionResult {
  return result === 'unknown' ? result : !result
}

export function and(left: ConditionResult, right: ConditionResult): ConditionResult {
  if (left === false || right === false) return false
  return left === true ? right : 'unknown'
}

export function or(left: ConditionResult, right: ConditionResult): ConditionResult {
  if (left === true || right === true) return true
  return left === false ? right : 'unknown'
}

export function compare(left: number, operator: SyntaxKind, right: number): ConditionResult {
  switch (operator) {
    case SyntaxKind.EqualsEqualsEqualsToken:
    case SyntaxKind.EqualsEqualsToken:
      return left === right
    case SyntaxKind.ExclamationEqualsEqualsToken:
    case SyntaxKind.ExclamationEqualsToken:
      return left !== right
    case SyntaxKind.LessThanToken:
      return left < right
    case SyntaxKind.LessThanEqualsToken:
      return left <= right
    case SyntaxKind.GreaterThanToken:
      return left > right
    case SyntaxKind.GreaterThanEqualsToken:
      return left >= right
    default:
      return 'unknown'
  }
}
