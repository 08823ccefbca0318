import type { FastifyReply } from 'fastify'
import typia, { type IValidation } from 'typia'

interface ErrorBody {
  code: number
  message: string
  errors?: string[]
}

const stringify = typia.json.createStringify<ErrorBody>()

export function sendJson(reply: FastifyReply, status: number, text: string): void {
  reply.code(status).header('content-type', 'application/json; charset=utf-8').send(text)
}

export function sendError(reply: FastifyReply, code: number, message: string, errors?: string[]): void {
  sendJson(reply, code, stringify({ code, message, errors }))
}

export function refuse(reply: FastifyReply, { errors }: IValidation.IFailure): void {
  const texts = errors.map(({ path, expected }) => `${path} must be ${expected}`)
  sendError(reply, 422, 'Validation failed', texts)
}
