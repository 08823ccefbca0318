import { isPlainObject } from '../../rules/is-plain-object.js'

type Schema = Record<string, unknown>

const isNull = (schema: unknown): boolean => isPlainObject(schema) && schema.type === 'null'

/**
 * Swagger UI gives a parameter that may be null a bare text box. That suits a number, and takes `null`. But a boolean,
 * an enum, a list or an object would lose its own editor, so the page shows these without their null.
 */
export function withUsualInput(node: Schema): Schema {
  const { schema } = node
  const isParameter = typeof node.in === 'string' && typeof node.name === 'string'
  if (!isParameter || !isPlainObject(schema)) return node
  const plain = withoutNull(schema)
  const isTypedIn = ['integer', 'number', 'string'].includes(plain.type as string) && !plain.enum
  return isTypedIn ? node : { ...node, schema: plain }
}

function withoutNull(schema: Schema): Schema {
  const { type, anyOf, ...rest } = schema
  if (Array.isArray(anyOf) && anyOf.some(isNull)) {
    const members = anyOf.filter((member) => !isNull(member))
    return members.length === 1 ? { ...members[0], ...rest } : { ...rest, anyOf: members }
  }
  if (!Array.isArray(type) || !type.includes('null')) return schema
  const types = type.filter((each) => each !== 'null')
  const values = Array.isArray(schema.enum) ? schema.enum.filter((value) => value !== null) : undefined
  return { ...schema, type: types.length === 1 ? types[0] : types, ...(values && { enum: values }) }
}
