import type { Inputs, NamedGroup } from '../routing/inputs/inputs.js'
import { mustBeSent, querySpelling, spellsNull } from '../routing/inputs/spelling.js'
import type { Field, ObjectShape } from '../schema/shape/shape.js'
import { flatMembers, withoutNull } from '../schema/shape/union.js'
import { fieldSchema, type TypeBoxOptions, toTypeBox } from '../schema/typebox/to-typebox.js'
import type { Json } from './components.js'
import { describeBody } from './describe-body.js'
import type { DocumentContext } from './document-context.js'

type ParameterLocation = 'path' | 'query' | 'header' | 'cookie'

export function describeParameter(
  field: Field,
  place: ParameterLocation,
  schemaOptions: TypeBoxOptions,
): Json {
  const { description, deprecated, ...notes } = field.notes ?? {}
  const isJson = place === 'query' && querySpelling(field.shape) === 'json'
  // For `string | null`, the text `null` is a string.
  const takesNull = isJson || spellsNull(field.shape)
  const shape = takesNull ? field.shape : withoutNull(field.shape)
  const schema = fieldSchema({ ...field, notes, shape }, schemaOptions)
  if (schema.default === null) delete schema.default
  const required = place === 'path' || mustBeSent(field)
  const parameter = { name: field.name, in: place, required, description, deprecated }
  if (isJson) return { ...parameter, content: { 'application/json': { schema } }, 'x-brackets': true }
  return { ...parameter, ...styleOf(field, place), schema }
}

function styleOf({ shape }: Field, place: ParameterLocation): Json | undefined {
  if (querySpelling(shape) === 'brackets') return { style: 'deepObject', explode: true }
  return place === 'cookie' && flatMembers(shape).some(({ kind }) => kind === 'array')
    ? { explode: false }
    : undefined
}

function describeQuery({ fields, rest, keyPattern }: ObjectShape, schemaOptions: TypeBoxOptions): Json[] {
  const named = fields.map((field) => describeParameter(field, 'query', schemaOptions))
  if (!rest) return named
  const schema = toTypeBox({ kind: 'object', fields: [], rest, keyPattern }, schemaOptions)
  return [
    ...named,
    {
      name: '*',
      in: 'query',
      required: false,
      description: 'Any other keys',
      style: 'form',
      explode: true,
      schema,
    },
  ]
}

function describeNamed(
  { shape, names }: NamedGroup,
  place: ParameterLocation,
  schemaOptions: TypeBoxOptions,
): Json[] {
  return shape.fields.map((field, index) =>
    describeParameter({ ...field, name: names[index]! }, place, schemaOptions),
  )
}

export function describeInputs(
  { pathFields, query, headers, cookies, body }: Inputs,
  { schemaOptions, bodySchemaOptions }: DocumentContext,
): Json {
  // A placeholder of the scope's prefix is listed again where a parameter gives it a type.
  const placeholders = new Map(pathFields.map((field) => [field.name, field]))
  const parameters = [
    ...[...placeholders.values()].map((field) => describeParameter(field, 'path', schemaOptions)),
    ...query.flatMap((group) => describeQuery(group, schemaOptions)),
    ...headers.flatMap((group) => describeNamed(group, 'header', schemaOptions)),
    ...cookies.flatMap((group) => describeNamed(group, 'cookie', schemaOptions)),
  ]
  return {
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: body && describeBody(body, bodySchemaOptions),
  }
}
