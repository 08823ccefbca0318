// TypeBox is an optional peer. In an app without it, `TSchema` is unresolved and adds nothing to `DtoSchema`.
// The directive is a docblock because only those are copied to the declaration file.
/** @ts-ignore */
import type { TSchema } from '@sinclair/typebox'
import type { FastifyTypeProvider } from 'fastify'
import type { OpenApiDocument } from './openapi.js'

/** The TypeBox schema of a DTO, whose static type is the DTO itself. */
export interface DtoSchema<Dto> extends TSchema {
  static: Dto
  params: unknown[]
  [keyword: string]: any
}

/** TypeBox's `Static`, for an app that may not have TypeBox. It is `unknown` for any other kind of schema. */
type StaticOf<Schema> = [Schema] extends [DtoSchema<unknown>] ? (Schema & { params: [] })['static'] : unknown

/**
 * Types the parts of a plain route's request from `app.schemaOf(Dto)` and other TypeBox schemas.
 *
 * @example
 * const schema = { body: await app.schemaOf(CreateUserRequest) }
 * app.withTypeProvider<DtoTypeProvider>().post('/sign-up', { schema }, (request) => request.body.email)
 */
export interface DtoTypeProvider extends FastifyTypeProvider {
  validator: StaticOf<this['schema']>
  serializer: StaticOf<this['schema']>
}

declare module 'fastify' {
  interface FastifyInstance {
    /** The OpenAPI document of one of the `audiences`, once the app is ready. */
    openapi(audience: string | undefined): OpenApiDocument
    /** The main OpenAPI document, once the app is ready. */
    openapi(): OpenApiDocument
    /** The TypeBox schema of a DTO class, for a plain route. */
    schemaOf<Dto extends object>(Class: abstract new (...args: never[]) => Dto): Promise<DtoSchema<Dto>>
    /**
     * The JSON text of a webhook, checked and filtered like a response. It throws if the payload contradicts its type.
     *
     * @example
     * const body = app.webhookBody(ShopEvents, 'order.paid', order)
     */
    webhookBody<Events extends object, Name extends keyof Events & string>(
      events: abstract new (...args: never[]) => Events,
      name: Name,
      payload: Events[Name],
    ): string
  }
}
