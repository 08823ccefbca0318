import type { Body } from '../routing/operation.js'
import type { Field } from '../schema/shape/shape.js'
import { fieldSchema, type Target, toTypeBox } from '../schema/typebox/to-typebox.js'
import { withoutNull } from '../schema/shape/union.js'
import type { Json } from './components.js'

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
