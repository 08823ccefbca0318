import { InvalidAction } from '../../diagnostics/errors.js'
import { hasFile } from '../../schema/shape/reachable.js'
import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'
import { isUpload, flatMembers } from '../../schema/shape/union.js'
import type { InputPlan, SentParameter } from './input-plan.js'
import type { PlannedBody } from './inputs.js'
import { essenceOf, isFormType, jsonType, multipartType } from './media-types.js'
import { formObjects } from './text-forms.js'

export function bodyOfScalars(fields: Field[], { place, rejectsUnknownFields }: InputPlan): PlannedBody {
  const shape: ObjectShape = { kind: 'object', fields, closed: rejectsUnknownFields }
  const absent = fields.some((field) => field.absent === 'required') ? 'required' : 'empty'
  return { shape, absent, mediaTypes: [impliedType(shape, place)] }
}

/** The body that one parameter takes as a whole. */
export function wholeBody(
  { field, marker, ofRequest }: SentParameter,
  { place, method }: InputPlan,
): PlannedBody {
  const refuse = (reason: string): Error => new InvalidAction(place, reason)
  if (method === 'GET') throw refuse('a GET has no body. Make the action a POST, or read the query string.')
  const { shape, absent, notes, validators } = field
  const raw = marker?.raw
  const declared = [...new Set(marker?.mediaTypes?.map((each) => essenceOf(each)))]
  const implied = raw ? 'application/octet-stream' : impliedType(shape, place)
  const isPlainText = ofRequest && flatMembers(shape).some(({ kind }) => kind === 'string')
  const mediaTypes = declared.length > 0 ? declared : [implied, ...(isPlainText ? ['text/plain'] : [])]
  for (const mediaType of mediaTypes) {
    if (!/^(?:\*\/\*|[\w.+-]+\/(?:[\w!#$&^.+-]+|\*|\*\+json))$/.test(mediaType))
      throw refuse(`"${mediaType}" is no media type. Write one such as 'text/csv' or 'image/*'.`)
    if (raw === 'file' && mediaType === multipartType)
      throw refuse('Body<File> is the whole body. For a file in a form, take a plain File parameter.')
    if (raw) continue
    if (implied === multipartType && mediaType !== multipartType)
      throw refuse(`a File cannot be sent as ${mediaType}. Declare the body as '${multipartType}' alone.`)
    if (isFormType(mediaType) && !formObjects(shape))
      throw refuse(`a body of ${mediaType} has named fields. Give it a class or an interface.`)
  }
  return {
    shape,
    notes,
    absent: typeof absent === 'string' ? absent : 'omit',
    mediaTypes,
    raw,
    ofRequest,
    ...(marker && validators && { validatedParameter: field }),
  }
}

function impliedType(shape: Shape, place: string): string {
  if (!hasFile(shape)) return jsonType
  const fields = formObjects(shape)?.flatMap((object) => object.fields)
  if (fields?.every((field) => isUpload(field.shape) || !hasFile(field.shape))) return multipartType
  throw new InvalidAction(
    place,
    'a File must be a field of the body itself, as `File` or `File[]`. Move it there.',
  )
}
