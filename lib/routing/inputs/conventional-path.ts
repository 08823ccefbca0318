import { isScalar, withoutNull } from '../../schema/shape/union.js'
import type { Convention } from '../conventions.js'
import { type Parameter, requestPartsOf, type SentParameter, sentOf } from './input-plan.js'

const isMarked = ({ marker }: SentParameter): boolean => marker?.source === 'path'

function namesOf({ field }: SentParameter): string[] {
  const shape = withoutNull(field.shape)
  return shape.kind === 'object' ? shape.fields.map(({ name }) => name) : [field.name]
}

function typedNames(parameters: Parameter[]): string[] {
  const shapes = requestPartsOf(parameters)
    .filter(isMarked)
    .map(({ field }) => withoutNull(field.shape))
  const fields = shapes.flatMap((shape) => (shape.kind === 'object' ? shape.fields : []))
  return fields.filter(({ name, absent }) => absent === 'required' && name !== '*').map(({ name }) => name)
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
  const own = keys.flatMap((key) => namesOf(key).filter((name) => !isMarked(key) || isFree(name)))
  // One request type may serve all actions of a controller, and those on the whole collection have no key.
  const typed = isPlain && !member ? [] : typedNames(parameters).filter(isFree)
  const names = [...own, ...typed]
  const [key = '', ...others] = [...new Set(names)].map((name) => `/{${name}}`)
  return key + suffix + others.join('')
}
