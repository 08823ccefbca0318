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
      : parametersOf(schema[part], place, schemas)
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
