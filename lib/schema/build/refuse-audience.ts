import { attributesByClass } from '../../attributes/metadata.js'
import { UnsupportedType } from '../../diagnostics/errors.js'
import type { FieldSource } from './field-source.js'
import { type Place, placeText } from './place.js'

/** `@ApiAudience` compiles on any class or field. On a type it would hide nothing, though its author thinks so. */
export function refuseAudience({ owner, position }: FieldSource, place: Place): void {
  if (attributesByClass(owner, 'audience', position).length === 0) return
  throw new UnsupportedType(
    placeText(place),
    '@ApiAudience cannot hide a type or a field. Put it on an action, and give that action a type of its own.',
  )
}
