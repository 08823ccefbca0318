import type { Direction } from '../../schema/shape/shape.js'
import type { FlatSchema } from '../schema/alternative.js'
import { certain, type Difference, uncertain } from './difference.js'

/** Whether leaving a value out means the same to both. */
export function compareDefaults(
  sent: FlatSchema,
  taken: FlatSchema,
  direction: Direction,
  step: string,
): Difference[] {
  if (sent.default === taken.default) return []
  const difference = { kind: 'rule', rule: 'default', sent: sent.default, taken: taken.default } as const
  const bothHaveOne = sent.default !== undefined && taken.default !== undefined
  // With no default in the document, the action may still assume the same value.
  if (direction === 'input') return [bothHaveOne ? certain(difference, step) : uncertain(difference, step)]
  // A response shows a default only while a request shares its component.
  return bothHaveOne ? [uncertain(difference, step)] : []
}
