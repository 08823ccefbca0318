import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify'
import { hasValidators } from '../codec/input/run-validators.js'
import { InvalidAction } from '../diagnostics/errors.js'
import type { Settings } from '../options/settings.js'
import { checkQuery } from '../routing/inputs/check-names.js'
import { flatObject } from '../routing/inputs/text-forms.js'
import { fromJsonSchema } from '../schema/foreign/from-json-schema.js'
import { formatFinder } from '../schema/foreign/registered-formats.js'
import { hasFile } from '../schema/shape/reachable.js'
import type { ObjectShape, Shape } from '../schema/shape/shape.js'
import { fitsInUrl, isNullable } from '../schema/shape/union.js'
import { containsDtoSchema } from '../schema/typebox/dto-schema.js'
import { errorHandler } from './errors/error-handler.js'
import { appendHook } from './request/append-hook.js'
import { asUtf8Json, withJsonSyntaxError } from './request/as-utf8-json.js'
import { prepareBody } from './request/body/prepare-body.js'
import { bodyPart } from './request/body-part.js'
import type { RequestPart, RequestParts } from './request/request-parts.js'
import { pathPart, textPart } from './request/text-parts.js'
import { noteRequest, validateRoute } from './request/validate-route.js'
import { validatorsHook } from './request/validators-hook.js'

const partNames = ['params', 'querystring', 'body', 'headers'] as const

export type DtoShapes = Partial<Record<(typeof partNames)[number], Shape>>

export function partSchemas({ schema = {} }: RouteOptions): FastifySchema {
  return { querystring: (schema as { query?: unknown }).query, ...schema }
}

/** The shapes of the parts of a plain route that use `app.schemaOf`. */
export function dtoShapesOf(route: RouteOptions, settings: Settings): DtoShapes {
  const { method, url } = route
  const refuse = (reason: string): Error => new InvalidAction(`${method} ${url}`, reason)
  const schemas = partSchemas(route)
  const pending = partNames.find((name) => schemas[name] instanceof Promise)
  if (pending) throw refuse(`its ${pending} schema is a promise. Write \`await app.schemaOf(Dto)\`.`)
  const conversion = {
    direction: 'input',
    rejectsUnknownFields: settings.unknownFields === 'reject',
    findFormat: formatFinder(settings, `${method} ${url}`),
  } as const
  const entries = partNames
    .filter((name) => containsDtoSchema(schemas[name]))
    .map((name) => {
      const shape = fromJsonSchema(schemas[name] as object, conversion, refuse)
      if (hasFile(shape)) throw refuse('a plain route cannot take a DTO with a File. Make it an action.')
      if (name === 'body') return [name, shape]
      if (shape.kind !== 'object') throw refuse(`its ${name} schema must be an object.`)
      checkQuery([shape], `${method} ${url}`)
      const nested = shape.fields.find((field) => !fitsInUrl(field.shape) && !flatObject(field.shape))
      if (nested && name !== 'querystring')
        throw refuse(`${nested.name} cannot be read from its ${name}. Send it in the query string or a body.`)
      return [name, { ...shape, identity: undefined, closed: false }]
    })
  return Object.fromEntries(entries)
}

/** Gives such a route the validation, errors and hydration of an action, through its own options alone. */
export function adoptRoute(
  scope: FastifyInstance,
  route: RouteOptions,
  shapes: DtoShapes,
  settings: Settings,
): void {
  const { params, querystring, body, headers } = shapes as Record<string, ObjectShape | undefined>
  const parts: RequestParts = {
    ...(params && { params: pathPart(params) }),
    ...(querystring && { querystring: queryPart(querystring, partSchemas(route).querystring) }),
    ...(body && { body: bodyPart({ shape: body, absent: isNullable(body) ? 'null' : 'required' }) }),
    ...(headers && { headers: headersPart(headers) }),
  }
  if (validateRoute(route, parts)) keepNotingRequests(scope, route)
  route.errorHandler ??= withJsonSyntaxError(
    errorHandler(scope, settings, undefined, body && 'application/json'),
  )
  if (body)
    route.preParsing = [
      prepareBody(false),
      route.preParsing ?? [],
      asUtf8Json,
    ].flat() as RouteOptions['preParsing']
  if (!Object.values(shapes).some(hasValidators)) return
  const hook = validatorsHook((request) =>
    request.validationError ? [] : [request.params, body && request.body, request.query],
  )
  route.preHandler = [hook, route.preHandler ?? []].flat() as RouteOptions['preHandler']
}

/** The `onRoute` hook of a later plugin may put a hook of its own behind ours. */
function keepNotingRequests(scope: FastifyInstance, route: RouteOptions): void {
  const countHooks = (): number => [route.preValidation].flat().length
  const count = countHooks()
  scope.after(() => {
    if (countHooks() > count) appendHook(route, 'preValidation', noteRequest)
  })
}

/** It has the route's own schema, so that no key of that counts as one which a hook has added. */
function queryPart(shape: ObjectShape, schema: unknown): RequestPart {
  return { ...textPart(shape, 'query'), schema: schema as RequestPart['schema'] }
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
