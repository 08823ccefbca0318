import type { PhalconOpenApiOptions } from 'fastify-phalcon-openapi'

export declare const controllers: PhalconOpenApiOptions['controllers']
export declare function findUsers(name?: string): { name: string }[]

export class CreateUserRequest {
  email!: string
}
