import type { ControllerClass } from 'fastify-phalcon-openapi'

export declare const controllers: ControllerClass[]
export declare function findUsers(name?: string): { name: string }[]

export class CreateUserRequest {
  email!: string
}
