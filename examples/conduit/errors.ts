import type { ApiError } from 'fastify-phalcon-openapi'

// The services throw these. They know nothing of HTTP: app.ts gives each its status.

export class Unauthorized extends Error {}
export class Forbidden extends Error {}
export class NotFound extends Error {}
export class Invalid extends Error {}

/** Why a request was refused. */
export class ErrorBody {
  errors: { body: string[] }

  constructor({ message, issues }: ApiError) {
    this.errors = { body: issues.length > 0 ? issues.map((issue) => issue.message) : [message] }
  }
}
