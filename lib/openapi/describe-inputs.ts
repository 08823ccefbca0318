import type { Body, Inputs } from '../routing/inputs/inputs.js'
import type { Field } from '../schema/shape/shape.js'
import { withoutNull } from '../schema/shape/union.js'
import { fieldSchema, type Target, toTypeBox } from '../schema/typebox/to-typebox.js'
import type { Json } from './components.js'
import type { Writing } from './writing.js'

export function describeParameter(field: Field, place: 'path' | 'query' | 'header', target: Target): Json {
  const { description, deprecated, ...notes } = field.notes ?? {}
  // Text in a URL cannot be null.
  const schema = fieldSchema({ ...field, notes, shape: withoutNull(field.shape) }, target)
  if (schema.default === null) delete schema.default
  const required = place === 'path' || field.absent === 'required'
  return { name: field.name, in: place, required, description, deprecated, schema }
}

export function describeBody({ shape, absent, mediaType, notes }: Body, target: Target): Json {
  const schema = { ...toTypeBox(shape, target), ...(notes?.examples && { examples: notes.examples }) }
  return {
    description: notes?.description,
    required: absent === 'required',
    content: { [mediaType]: { schema } },
  }
}

export function describeInputs({ pathFields, query, body }: Inputs, { target, bodyTarget }: Writing): Json {
  const parameters = [
    ...pathFields.map((field) => describeParameter(field, 'path', target)),
    ...query.flatMap(({ fields }) => fields.map((field) => describeParameter(field, 'query', target))),
  ]
  return {
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: body && describeBody(body, bodyTarget),
  }
}
