import type { SecurityScheme } from '../../../types/openapi.js'
import type { DtoShapes } from '../../http/dto-route.js'
import { placeholdersOf } from '../../routing/path.js'
import type { ObjectShape } from '../../schema/shape/shape.js'
import type { Json } from '../components.js'
import { describeParameter } from '../describe-inputs.js'
import { mediaOf } from './plain-content.js'
import type { PlainRoute } from './plain-route.js'
import { isObject, type PlainSchemas } from './plain-schemas.js'

const places = { params: 'path', querystring: 'query', headers: 'header', cookies: 'cookie' } as const

export function plainParameters({ schema, dtos }: PlainRoute, path: string, schemas: PlainSchemas): Json[] {
  const { schemaOptions, settings } = schemas.context
  const declared = Object.entries(places).flatMap(([part, place]) => {
    const dto = dtos[part as keyof DtoShapes] as ObjectShape | undefined
    return dto && place !== 'cookie'
      ? dto.fields.map((field) => describeParameter(field, place, schemaOptions))
      : withRequiredNames(parametersOf(schema[part], place, schemas), schema[part], place, schemas)
  })
  const inPath = placeholdersOf(path).map(
    (name) =>
      declared.find((each) => each.in === 'path' && each.name === name) ?? {
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      },
  )
  const schemes = [schema.security ?? []]
    .flat()
    .filter(isObject)
    .flatMap(Object.keys)
    .map((name) => settings.security[name])
  const others = declared.filter(
    (each) => each.in !== 'path' && !schemes.some((scheme) => carries(each, scheme)),
  )
  return [...inPath, ...others]
}

/** Rules about several parameters, such as "one of these two". No parameter of OpenAPI can state them. */
const jointKeywords = [
  'anyOf',
  'oneOf',
  'not',
  'if',
  'then',
  'else',
  'dependencies',
  'dependentRequired',
  'dependentSchemas',
  'minProperties',
  'maxProperties',
  'patternProperties',
  'propertyNames',
  'additionalProperties',
]

/** The joint rules of each place, for an extension of the operation. Without it, `diff` would not see them change. */
export function jointRules({ schema, dtos }: PlainRoute, schemas: PlainSchemas): Json | undefined {
  const entries = (['params', 'querystring', 'headers'] as const).flatMap((part) => {
    if (dtos[part]) return []
    const rules = partsThatApply(schema[part], schemas).flatMap(({ schema: own, root }) => {
      // With `additionalProperties: false`, Fastify drops the other keys, and refuses nothing.
      const joint = Object.entries(own).filter(
        ([keyword, value]) => jointKeywords.includes(keyword) && typeof value !== 'boolean',
      )
      return joint.length > 0 ? [schemas.convert(Object.fromEntries(joint), root)] : []
    })
    return rules.length > 0 ? [[places[part], { allOf: rules }]] : []
  })
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}

/** A schema, and the members of its `allOf` at any depth. */
function partsThatApply(value: unknown, schemas: PlainSchemas, base?: Json): { schema: Json; root: Json }[] {
  const own = schemas.resolve(value, base)
  return [own, ...[own.schema.allOf ?? []].flat().flatMap((part) => partsThatApply(part, schemas, own.root))]
}

/** `required` may name a parameter that `properties` does not describe, or that another part of an `allOf` does. */
function withRequiredNames(parameters: Json[], value: unknown, place: string, schemas: PlainSchemas): Json[] {
  const lists = partsThatApply(value, schemas).map(({ schema }) => schema.required)
  const byName = new Map(parameters.map((each) => [each.name, each]))
  for (const name of lists.filter(Array.isArray).flat())
    byName.set(name, {
      ...(byName.get(name) ?? { name, in: place, schema: { type: 'string' } }),
      required: true,
    })
  return [...byName.values()]
}

/** A credential is asked for by its security scheme, and not a second time as a parameter. */
function carries(parameter: Json, scheme: SecurityScheme | undefined): boolean {
  const isAt = (place: string, name: string): boolean =>
    parameter.in === place && String(parameter.name).toLowerCase() === name.toLowerCase()
  if (scheme?.type === 'apiKey') return isAt(scheme.in, scheme.name)
  return scheme?.type === 'http' && isAt('header', 'authorization')
}

function parametersOf(value: unknown, place: string, schemas: PlainSchemas, base?: Json): Json[] {
  const { schema, root } = schemas.resolve(value, base)
  const { style, explode, allowReserved } = schema
  const own = Object.entries(propertiesOf(schema)).map(([name, property]) => {
    const { description, 'x-consume': mediaType, ...converted } = schemas.convert(property, root)
    const media = mediaOf(converted)
    return {
      name,
      in: place,
      required: place === 'path' || (Array.isArray(schema.required) && schema.required.includes(name)),
      description,
      ...(mediaType
        ? { content: { [String(mediaType)]: media } }
        : { ...media, style, explode, allowReserved: place === 'query' ? allowReserved : undefined }),
    }
  })
  const partsOf = (keyword: string): Json[][] =>
    [schema[keyword] ?? []].flat().map((part) => parametersOf(part, place, schemas, root))
  const all = [...own, ...partsOf('allOf').flat(), ...anyOf(partsOf('anyOf')), ...anyOf(partsOf('oneOf'))]
  return [...groupByName(all).values()].map((same) => ({ ...same[0], required: same.some(isRequired) }))
}

/** Fastify never validates `cookies`, so a bare map of names is common there. */
function propertiesOf(schema: Json): Json {
  if (isObject(schema.properties)) return schema.properties
  const isBareMap = Object.values(schema).every((each) => isObject(each) && 'type' in each)
  return isBareMap ? schema : {}
}

const isRequired = ({ required }: Json): boolean => required === true

function groupByName(parameters: Json[]): Map<unknown, Json[]> {
  const groups = new Map<unknown, Json[]>()
  for (const each of parameters) groups.set(each.name, [...(groups.get(each.name) ?? []), each])
  return groups
}

/** A parameter of alternatives is required only if each of them requires it. */
function anyOf(alternatives: Json[][]): Json[] {
  return [...groupByName(alternatives.flat()).values()].map((same) => ({
    ...same[0],
    ...(same.length > 1 && same[0]!.schema ? { schema: { anyOf: same.map(({ schema }) => schema) } } : {}),
    required: same.filter(isRequired).length === alternatives.length,
  }))
}
