import type { Static, TSchema } from '@sinclair/typebox'
import type { FastifyTypeProvider } from 'fastify'
import type { OpenApiDocument } from './openapi.js'

/** The TypeBox schema of a DTO, whose static type is the DTO itself. */
export interface DtoSchema<Dto> extends TSchema {
  static: Dto
}

/**
 * Types the parts of a plain route's request from `app.schemaOf(Dto)` and other TypeBox schemas.
 *
 * @example
 * const schema = { body: await app.schemaOf(CreateUserRequest) }
 * app.withTypeProvider<DtoTypeProvider>().post('/sign-up', { schema }, (request) => request.body.email)
 */
export interface DtoTypeProvider extends FastifyTypeProvider {
  validator: this['schema'] extends TSchema ? Static<this['schema']> : unknown
  serializer: this['schema'] extends TSchema ? Static<this['schema']> : unknown
}

declare module 'fastify' {
  interface FastifyInstance {
    /** The OpenAPI document, once the app is ready. */
    openapi(): OpenApiDocument
    /** The TypeBox schema of a DTO class, for a plain route. */
    schemaOf<Dto extends object>(Class: abstract new (...args: never[]) => Dto): Promise<DtoSchema<Dto>>
  }
}
