import { Memo } from '../../graph/memo.js'
import { fieldMessage } from '../../rules/default-messages.js'
import type { Rule } from '../../rules/rule.js'
import { containsTest } from '../../schema/shape/reachable.js'
import type { ArrayShape, Shape } from '../../schema/shape/shape.js'
import { hydratorOf, isConverted } from './hydrator.js'
import type { IssueMessage } from './issues.js'
import { messageWithReason } from './own-issues.js'

// A late check runs only on a value that has passed everything else. It calls the app's own code or the hydrator,
// and both rely on getting a value of the declared type.

export function hasLateChecks(shape: Shape): boolean {
  if (shape.refinements || shape.decode) return true
  return uniquenessOfHydratedItems(shape) !== undefined
}

/** The first issue that a late check finds, if any does. */
export function runLateChecks(shape: Shape, json: unknown): IssueMessage | undefined {
  const ofRefinement = refinementIssue(shape, json)
  if (ofRefinement) return ofRefinement
  const ofDecoding = decodingIssue(shape, json)
  if (ofDecoding) return ofDecoding
  return duplicateIssue(shape, json)
}

function refinementIssue({ refinements }: Shape, json: unknown): IssueMessage | undefined {
  if (!refinements) return undefined
  for (const refine of refinements) {
    const reason = refine(json)
    if (reason !== undefined) return messageWithReason(reason)
  }
  return undefined
}

/** A `decode` function refuses a value by throwing, as `new URL(text)` does. */
function decodingIssue(shape: Shape, json: unknown): IssueMessage | undefined {
  if (!shape.decode) return undefined
  try {
    hydratorOf(shape)(json)
    return undefined
  } catch {
    if (!shape.decodedName) return fieldMessage('invalid')
    return fieldMessage('format', { format: shape.decodedName })
  }
}

function duplicateIssue(shape: Shape, json: unknown): IssueMessage | undefined {
  const unique = uniquenessOfHydratedItems(shape)
  if (!unique || shape.kind !== 'array') return undefined
  if ((json as unknown[]).length < 2) return undefined
  const items = comparable(hydrateItems(shape, json as unknown[]))
  return unique.test(items) ? undefined : unique.message
}

function hydrateItems(shape: ArrayShape, items: unknown[]): unknown {
  // `decode` may make something other than a list of them.
  return shape.decode ? items.map(hydratorOf(shape.items)) : hydratorOf(shape)(items)
}

const containsFile = containsTest(({ kind }) => kind === 'file')

/**
 * An array's `uniqueItems` rule, if two items can differ as JSON and still reach the action as the same. That happens
 * through two spellings of one `Date`, through a default, or through an undeclared key that is dropped.
 */
function uniquenessOfHydratedItems(shape: Shape): Rule | undefined {
  if (shape.kind !== 'array') return undefined
  const rule = shape.rules?.find(({ keywords }) => keywords.uniqueItems)
  if (!rule) return undefined
  if (!isConverted(shape.items) || containsFile(shape)) return undefined
  return rule
}

const comparableLists = new Memo<unknown[]>()

/** A hydrated value as plain data and dates. A Buffer and a value class such as `Decimal` count as their text. */
function comparable(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  if (Array.isArray(value)) return comparableLists.recall(comparable, value, () => value.map(comparable))
  if (Buffer.isBuffer(value)) return value.toString('base64')
  const { toJSON } = value as { toJSON?(): unknown }
  if (typeof toJSON === 'function') {
    const json = toJSON.call(value)
    if (typeof json === 'string') return json
  }
  if (value instanceof Map || value instanceof Set) return comparable([...value])
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, comparable(part)]))
}
