import type { FastifyInstance } from 'fastify'
import type { PhalconOpenApiOptions } from 'fastify-phalcon-openapi'

export { default as Fastify, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify'

export declare const app: FastifyInstance
export declare const options: PhalconOpenApiOptions
