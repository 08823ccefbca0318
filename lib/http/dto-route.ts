import type { FastifySchema, RouteOptions } from 'fastify'
import { hasValidators } from '../codec/input/run-validators.js'
import { InvalidAction } from '../diagnostics/errors.js'
import type { Settings } from '../options/settings.js'
import { checkQuery } from '../routing/inputs/check-names.js'
import { fromJsonSchema } from '../schema/foreign/from-json-schema.js'
import { hasFile } from '../schema/shape/reachable.js'
import type { ObjectShape, Shape } from '../schema/shape/shape.js'
import { isNullable } from '../schema/shape/union.js'
import { containsDtoSchema } from '../schema/typebox/dto-schema.js'
import { errorHandler } from './errors/error-handler.js'
import { asUtf8Json, withJsonSyntaxError } from './request/as-utf8-json.js'
import { bodyPart } from './request/body-part.js'
import { hasAsyncPart, type RequestPart, type RequestParts } from './request/request-parts.js'
import { pathPart, textPart } from './request/text-parts.js'
import { validateTogether } from './request/validate-together.js'
import { validatorCompiler, withQueryIssues } from './request/validation-options.js'
import { validatorsHook } from './request/validators-hook.js'

const partNames = ['params', 'querystring', 'body', 'headers'] as const

export type DtoShapes = Partial<Record<(typeof partNames)[number], Shape>>

export function partSchemas({ schema = {} }: RouteOptions): FastifySchema {
  return { querystring: (schema as { query?: unknown }).query, ...schema }
}

/** The shapes of the parts of a plain route that use `app.schemaOf`. */
export function dtoShapesOf(route: RouteOptions, { unknownFields }: Settings): DtoShapes {
  const { method, url } = route
  const refuse = (reason: string): Error => new InvalidAction(`${method} ${url}`, reason)
  const schemas = partSchemas(route)
  const pending = partNames.find((name) => schemas[name] instanceof Promise)
  if (pending) throw refuse(`its ${pending} schema is a promise. Write \`await app.schemaOf(Dto)\`.`)
  const entries = partNames
    .filter((name) => containsDtoSchema(schemas[name]))
    .map((name) => {
      const settings = { direction: 'input', rejectsUnknownFields: unknownFields === 'reject' } as const
      const shape = fromJsonSchema(schemas[name] as object, settings, refuse)
      if (hasFile(shape)) throw refuse('a plain route cannot take a DTO with a File. Make it an action.')
      if (name === 'body') return [name, shape]
      if (shape.kind !== 'object') throw refuse(`its ${name} schema must be an object.`)
      checkQuery([shape], `${method} ${url}`)
      return [name, { ...shape, identity: undefined, closed: false }]
    })
  return Object.fromEntries(entries)
}

/** Gives such a route the validation, errors and hydration of an action, through its own options alone. */
export function adoptRoute(route: RouteOptions, shapes: DtoShapes, settings: Settings): void {
  const { params, querystring, body, headers } = shapes as Record<string, ObjectShape | undefined>
  const parts: RequestParts = {
    ...(params && { params: pathPart(params) }),
    ...(querystring && { querystring: textPart(querystring, 'query') }),
    ...(body && { body: bodyPart({ shape: body, absent: isNullable(body) ? 'null' : 'required' }) }),
    ...(headers && { headers: headersPart(headers) }),
  }
  const schemas = partSchemas(route)
  const hasOthers = partNames.some((name) => schemas[name] !== undefined && !parts[name])
  if (hasOthers || hasAsyncPart(parts)) validateBeside(route, parts)
  else route.validatorCompiler = validatorCompiler(parts)
  route.errorHandler ??= withQueryIssues(
    parts,
    withJsonSyntaxError(errorHandler(settings, undefined, body && 'application/json')),
  )
  if (body) route.preParsing = [route.preParsing ?? [], asUtf8Json].flat() as RouteOptions['preParsing']
  if (!Object.values(shapes).some(hasValidators)) return
  const hook = validatorsHook((request) =>
    request.validationError ? [] : [request.params, body && request.body, request.query],
  )
  route.preHandler = [hook, route.preHandler ?? []].flat() as RouteOptions['preHandler']
}

/** Fastify merges this into the request's own headers, so the others stay. */
function headersPart(shape: ObjectShape): RequestPart {
  const part = textPart(shape, 'headers')
  const byField = (raw: unknown): object =>
    Object.fromEntries(
      shape.fields.map(({ name }) => [name, (raw as Record<string, unknown>)[name.toLowerCase()]]),
    )
  return { ...part, validate: (raw) => part.validate(byField(raw)) }
}

/**
 * A route has one validator compiler. Where some of its schemas are the app's own, the host keeps checking
 * those, and the DTOs are checked just before. So are DTOs with a schema that may wait.
 */
function validateBeside(route: RouteOptions, parts: RequestParts): void {
  const isOurs = (key: string): boolean => (key === 'query' ? 'querystring' : key) in parts
  route.schema = Object.fromEntries(Object.entries(route.schema!).filter(([key]) => !isOurs(key)))
  route.preValidation = [
    route.preValidation ?? [],
    validateTogether(parts),
  ].flat() as RouteOptions['preValidation']
}
