import type { PlannedBody } from '../routing/inputs/inputs.js'
import { formType, isFormType, isJsonType } from '../routing/inputs/media-types.js'
import { formObject, flatObject, takesText } from '../routing/inputs/text-forms.js'
import type { Shape } from '../schema/shape/shape.js'
import { fitsInUrl, isUpload, flatMembers, unionOf, withoutNull } from '../schema/shape/union.js'
import { type TypeBoxOptions, toTypeBox } from '../schema/typebox/to-typebox.js'
import type { Json } from './components.js'

export function describeBody(body: PlannedBody, schemaOptions: TypeBoxOptions): Json {
  const { absent, mediaTypes, notes } = body
  const content = mediaTypes.map((mediaType) => {
    const schema = {
      ...schemaFor(body, mediaType, schemaOptions),
      ...(notes?.examples && { examples: notes.examples }),
    }
    // The schema of JSON cannot say that its bytes are taken unparsed.
    if (body.raw && isJsonType(mediaType)) return [mediaType, { schema, 'x-raw': true }]
    return [mediaType, { schema, encoding: body.raw ? undefined : encodingOf(body.shape, mediaType) }]
  })
  return {
    description: notes?.description,
    required: absent === 'required',
    content: Object.fromEntries(content),
  }
}

function schemaFor({ shape, raw }: PlannedBody, mediaType: string, schemaOptions: TypeBoxOptions): object {
  if (raw && isJsonType(mediaType)) return {}
  if (raw) return { type: 'string', ...(!mediaType.startsWith('text/') && { format: 'binary' }) }
  if (isJsonType(mediaType)) return toTypeBox(shape, schemaOptions)
  if (isFormType(mediaType) || !takesText(shape)) return toTypeBox(withoutNull(shape), schemaOptions)
  const texts = flatMembers(shape).filter(takesText)
  if (texts.some(({ kind }) => kind === 'unknown')) return { type: 'string' }
  return toTypeBox(texts.length === flatMembers(shape).length ? shape : unionOf(texts), schemaOptions)
}

/** Left to itself, Swagger UI joins the items of a list with commas. */
function encodingOf(shape: Shape, mediaType: string): Json | undefined {
  if (!isFormType(mediaType)) return undefined
  const entries = formObject(shape).fields.flatMap(({ name, shape: field }): [string, Json][] => {
    if (fitsInUrl(field))
      return flatMembers(field).some(({ kind }) => kind === 'array')
        ? [[name, { style: 'form', explode: true }]]
        : []
    if (mediaType !== formType || isUpload(field)) return []
    return [
      [
        name,
        flatObject(field) ? { style: 'deepObject', explode: true } : { contentType: 'application/json' },
      ],
    ]
  })
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}
