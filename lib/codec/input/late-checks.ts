import { fieldMessage } from '../../rules/default-messages.js'
import type { Rule } from '../../rules/rule.js'
import { hasFile } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'
import { hydratorOf, isConverted } from './hydrator.js'
import { type IssueMessage, messageWithReason } from './own-issues.js'

/** Two items may differ as JSON and still reach the action as the same: by spelling, a default, or a dropped key. */
function uniquenessAfterwards(shape: Shape): Rule | undefined {
  if (shape.kind !== 'array') return undefined
  const rule = shape.rules?.find(({ keywords }) => keywords.uniqueItems)
  return rule && isConverted(shape.items) && !hasFile(shape) ? rule : undefined
}

export function hasLateChecks(shape: Shape): boolean {
  return Boolean(shape.refinements ?? shape.decode ?? uniquenessAfterwards(shape))
}

/** A hydrated value as plain data. A value class counts as its text. */
function comparable(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map(comparable)
  if (Buffer.isBuffer(value)) return value.toString('base64')
  const text = (value as { toJSON?(): unknown }).toJSON
  const json = typeof text === 'function' ? text.call(value) : undefined
  if (typeof json === 'string') return json
  if (value instanceof Map || value instanceof Set) return comparable([...value])
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, comparable(part)]))
}

/** What is wrong with a value that is otherwise valid. These checks run the app's own code, which relies on that. */
export function runLateChecks(shape: Shape, json: unknown): IssueMessage | undefined {
  for (const refine of shape.refinements ?? []) {
    const reason = refine(json)
    if (reason !== undefined) return messageWithReason(reason)
  }
  if (shape.decode) {
    try {
      hydratorOf(shape)(json)
    } catch {
      return shape.decodedName
        ? fieldMessage('format', { format: shape.decodedName })
        : fieldMessage('invalid')
    }
  }
  const unique = uniquenessAfterwards(shape)
  if (!unique || shape.kind !== 'array') return undefined
  const hydrate = hydratorOf(shape.items)
  return unique.test((json as unknown[]).map((item) => comparable(hydrate(item))))
    ? undefined
    : unique.message
}
