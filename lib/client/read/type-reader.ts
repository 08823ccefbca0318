import type { ApiDocument } from '../../diff/document/api-document.js'
import type { JsonObject } from '../../diff/document/json.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { bigintPattern } from '../../schema/typebox/to-typebox.js'
import {
  type ClientComponent,
  type ClientField,
  type ClientType,
  intersectionOf,
  type Literal,
  neverType,
  unionOf,
  unknownType,
} from './client-type.js'
import { untypedSchema, type WarnOfClient } from './client-warnings.js'
import { docsOf } from './docs-of.js'

/** These may decide what a value is, in a way that no type can follow. */
const untypedKeywords = ['not', 'if', 'dependentSchemas', '$dynamicRef', '$recursiveRef']

const dayNote = 'A day, as a `Date` at midnight UTC.'

/** Reads the schemas of one document as types. `place` says where a schema is, for warnings. */
export class TypeReader {
  readonly #components = new Map<unknown, ClientComponent>()

  /** `fileSchemas` are the schemas of uploads. Elsewhere, `format: binary` is a string like any other. */
  constructor(
    private readonly document: ApiDocument,
    private readonly fileSchemas: Set<unknown>,
    readonly warn: WarnOfClient,
  ) {}

  /** It must run first, since the other schemas refer to these. */
  readComponents(): ClientComponent[] {
    const { schemas } = this.document.object(this.document.root.components ?? {}, 'components')
    const entries = this.document.entries(schemas, 'the schemas of components')
    const components = entries.map(([name, schema]) => {
      const component = { name, type: unknownType, docs: schemaDocs(schema), labels: labelsOf(schema) }
      this.#components.set(schema, component)
      return component
    })
    for (const [schema, component] of this.#components) component.type = this.read(schema, component.name)
    return components
  }

  read(schema: unknown, place: string): ClientType {
    if (schema === false) return neverType
    if (!isPlainObject(schema)) return unknownType
    const type = this.#readKeywords(schema, place)
    const untyped = untypedKeywords.find((keyword) => keyword in schema)
    if (type.kind === 'unknown' && untyped) return this.#untyped(place, `the keyword "${untyped}"`)
    return type
  }

  /** `described` is what else describes the field, such as a parameter. */
  readField(name: string, schema: unknown, isRequired: boolean, place: string, described = {}): ClientField {
    return {
      name,
      type: this.read(schema, `${place}.${name}`),
      isRequired,
      defaultJson: isPlainObject(schema) ? JSON.stringify(schema.default) : undefined,
      docs: schemaDocs(schema, described),
    }
  }

  #readKeywords(schema: JsonObject, place: string): ClientType {
    const acceptsNothing =
      schema.not === true || (isPlainObject(schema.not) && Object.keys(schema.not).length === 0)
    if (acceptsNothing) return neverType
    if ('const' in schema) return literalType(schema.const)
    if (Array.isArray(schema.enum)) return unionOf(schema.enum.map(literalType))

    const unions = [schema.oneOf, schema.anyOf].filter(Array.isArray)
    const choices = unions.map((members) => unionOf(members.map((member) => this.read(member, place))))
    // Beside a union of whole types, keywords with no type only repeat what its members say of their keys.
    const isUnionOfTypes = unions.some((members) => members.every(hasType))
    const parts = listOf(schema.allOf).filter((part) => !isUnionOfTypes || hasType(part))
    const saysMore = !isUnionOfTypes || 'type' in schema || 'discriminator' in schema
    const others = [
      ...(typeof schema.$ref === 'string' ? [this.#readReference(schema.$ref, place)] : []),
      ...parts.map((part) => this.read(part, place)),
      ...choices,
    ].filter(({ kind }) => kind !== 'unknown')

    // `type: 'object'` adds nothing to the objects of an `allOf`, and would allow every key.
    const isBareType = !['properties', 'required', 'additionalProperties', 'items', 'format'].some(
      (key) => key in schema,
    )
    if (!saysMore || (isBareType && others.length > 0)) return intersectionOf(others)
    const own = unionOf(typeNamesOf(schema).map((name) => this.#readAs(name, schema, place)))
    // The client has a `Date` where the other parts see a string.
    const isScalar = own.kind !== 'unknown' && schema.type === 'string'
    return isScalar ? own : intersectionOf([own, ...others])
  }

  #readAs(typeName: unknown, schema: JsonObject, place: string): ClientType {
    switch (typeName) {
      case undefined:
        return unknownType
      case 'null':
        return { kind: 'literal', value: null }
      case 'boolean':
        return { kind: 'boolean' }
      case 'integer':
      case 'number':
        return { kind: 'number', isInteger: typeName === 'integer', isInt64: schema.format === 'int64' }
      case 'string':
        return this.fileSchemas.has(schema) ? { kind: 'file' } : stringType(schema)
      case 'array':
        return this.#readArray(schema, place)
      case 'object':
        return this.#readObject(schema, place)
      default:
        return this.#untyped(place, `the type ${JSON.stringify(typeName)}`)
    }
  }

  #readArray({ prefixItems, items, minItems, maxItems }: JsonObject, place: string): ClientType {
    const first = listOf(prefixItems).map((item, index) => this.read(item, `${place}[${index}]`))
    const isClosed = typeof maxItems === 'number' && maxItems <= first.length
    return {
      kind: 'array',
      first,
      minItems: Math.min(Number(minItems ?? 0), first.length),
      items: isClosed ? neverType : this.read(items, `${place}[]`),
    }
  }

  #readObject(schema: JsonObject, place: string): ClientType {
    const properties = isPlainObject(schema.properties) ? schema.properties : {}
    const required = new Set(listOf(schema.required).map(String))
    const patterned = isPlainObject(schema.patternProperties) ? Object.values(schema.patternProperties) : []
    const otherSchemas = [...patterned, schema.additionalProperties].filter(Boolean)
    const others = unionOf(otherSchemas.map((each) => this.read(each, `${place}.*`)))

    const fields = Object.entries(properties).map(([name, each]) =>
      this.readField(name, each, required.has(name), place),
    )
    for (const name of required) {
      const type = otherSchemas.length > 0 ? others : unknownType
      if (!Object.hasOwn(properties, name)) fields.push({ name, type, isRequired: true, docs: '' })
    }
    if (otherSchemas.length > 0) return { kind: 'object', fields, others }
    if (fields.length > 0) return { kind: 'object', fields }
    return { kind: 'object', fields, others: schema.additionalProperties === false ? neverType : unknownType }
  }

  #readReference(ref: string, place: string): ClientType {
    const component = this.#components.get(this.document.findTarget(ref))
    if (component) return { kind: 'reference', component }
    return this.#untyped(place, `a $ref to ${ref}, which is no component`)
  }

  #untyped(place: string, cause: string): ClientType {
    this.warn(untypedSchema(place, cause))
    return unknownType
  }
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : []
}

function hasType(schema: unknown): boolean {
  if (!isPlainObject(schema)) return false
  if (['type', '$ref', 'const', 'enum'].some((keyword) => keyword in schema)) return true
  const members = listOf(schema.oneOf ?? schema.anyOf)
  return (members.length > 0 && members.every(hasType)) || listOf(schema.allOf).some((part) => hasType(part))
}

/** Like Fastify's serializer, it takes a schema with `properties` and no `type` for an object. */
function typeNamesOf(schema: JsonObject): unknown[] {
  if (schema.type !== undefined) return [schema.type].flat()
  const objectKeywords = ['properties', 'required', 'additionalProperties', 'patternProperties']
  if (objectKeywords.some((keyword) => keyword in schema)) return ['object']
  return schema.items || schema.prefixItems ? ['array'] : [undefined]
}

function stringType({ format, pattern, contentEncoding }: JsonObject): ClientType {
  if (format === 'date-time') return { kind: 'dateTime' }
  if (format === 'date') return { kind: 'day' }
  if (format === 'byte' || contentEncoding === 'base64') return { kind: 'bytes' }
  if (pattern === bigintPattern) return { kind: 'bigint' }
  const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined)
  return { kind: 'string', format: textOf(format), pattern: textOf(pattern) }
}

/** The type that has just this JSON value. */
function literalType(value: unknown): ClientType {
  if (Array.isArray(value))
    return { kind: 'array', first: value.map(literalType), minItems: value.length, items: neverType }
  if (!isPlainObject(value)) return { kind: 'literal', value: value as Literal }
  const fields = Object.entries(value).map(([name, part]) => {
    return { name, type: literalType(part), isRequired: true, docs: '' }
  })
  return fields.length > 0 ? { kind: 'object', fields } : { kind: 'object', fields, others: neverType }
}

function schemaDocs(schema: unknown, described: JsonObject = {}): string {
  const own = isPlainObject(schema) ? schema : {}
  const isDay = own.format === 'date' && !own.enum
  return docsOf({ ...own, ...described }, isDay ? dayNote : '')
}

function labelsOf(schema: unknown): ClientComponent['labels'] {
  if (!isPlainObject(schema)) return undefined
  const values = listOf(schema.enum) as Literal[]
  const names = listOf(schema['x-enum-varnames']).map(String)
  const descriptions = listOf(schema['x-enum-descriptions'])
  const isComplete =
    names.length > 0 && new Set(names).size === values.length && names.length === values.length
  if (!isComplete) return undefined
  return names.map((name, index) => ({
    name,
    value: values[index]!,
    docs: String(descriptions[index] ?? ''),
  }))
}
