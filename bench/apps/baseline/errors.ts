import { Type } from '@sinclair/typebox'
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify'

export const ErrorResponse = Type.Object({ code: Type.Integer(), message: Type.String() })

export const ValidationErrorResponse = Type.Object({
  ...ErrorResponse.properties,
  errors: Type.Array(Type.String()),
})

export function answerError(error: FastifyError, _request: FastifyRequest, reply: FastifyReply): void {
  if (error.validation) {
    reply.code(422).send({ code: 422, message: 'Validation failed', errors: [error.message] })
  } else {
    const code = error.statusCode ?? 500
    reply.code(code).send({ code, message: code < 500 ? error.message : 'Internal Server Error' })
  }
}
