import { isScalar, withoutNull } from '../../schema/shape/union.js'
import type { Convention } from '../conventions.js'
import { type Parameter, requestPartsOf, type Sent, sentOf } from './input-plan.js'

const isMarked = ({ marker }: Sent): boolean => marker?.source === 'path'

function namesOf({ field }: Sent): string[] {
  const shape = withoutNull(field.shape)
  return shape.kind === 'object' ? shape.fields.map(({ name }) => name) : [field.name]
}

/**
 * The path below the base path: the first key, the action's noun, and then any other keys.
 * `taken` and `inherited` are the placeholders of the base path and of the scope's prefix.
 */
export function conventionalPath(
  { isPlain, member, suffix }: Convention,
  parameters: Parameter[],
  taken: string[],
  inherited: string[],
): string {
  const isFree = (name: string): boolean => !taken.includes(name) && !inherited.includes(name)
  const sent = sentOf(parameters)
  const candidates = sent.filter((each) =>
    isMarked(each)
      ? namesOf(each).some(isFree)
      : !each.marker && isScalar(each.field.shape) && !taken.includes(each.field.name),
  )
  const first = isPlain && member ? candidates[0] : undefined
  const takesId = !first || isMarked(first)
  const keys = candidates.filter(
    (each) => each === first || isMarked(each) || (takesId && each.field.name === 'id'),
  )
  const typed = requestPartsOf(parameters).filter(
    (part) => isMarked(part) && withoutNull(part.field.shape).kind === 'object',
  )
  const names = [...keys, ...typed].flatMap((key) =>
    namesOf(key).filter((name) => !isMarked(key) || isFree(name)),
  )
  const [key = '', ...others] = [...new Set(names)].filter((name) => name !== '*').map((name) => `/{${name}}`)
  return key + suffix + others.join('')
}
