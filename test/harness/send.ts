import type { FastifyInstance, InjectOptions, LightMyRequestResponse } from 'fastify'
import type { Test } from 'tap'

type Headers = Record<string, string>

/** Sends `POST /users` with these very bytes. */
export function sendRaw(
  app: FastifyInstance,
  request: string,
  payload?: string | Buffer,
  headers: Headers = {},
) {
  const [method, url] = request.split(' ') as [InjectOptions['method'], string]
  const type = payload === undefined ? {} : { 'content-type': 'application/json' }
  return app.inject({ method, url, payload, headers: { ...type, ...headers } })
}

/** Sends `POST /users` with any value as JSON. */
export function send(app: FastifyInstance, request: string, body?: unknown, headers?: Headers) {
  return sendRaw(app, request, JSON.stringify(body), headers)
}

/** The status and the parsed body. */
export function answerOf(response: LightMyRequestResponse): [number, unknown] {
  return [response.statusCode, response.body === '' ? undefined : response.json()]
}

/** The messages of a 422, or none for a success. Any other answer is described, so that it fails visibly. */
export function errorsOf(response: LightMyRequestResponse): string[] {
  if (response.statusCode < 300) return []
  return response.statusCode === 422 ? response.json().errors : [`(${response.statusCode}) ${response.body}`]
}

/** Asserts a 422 that blames this field and no other, in whatever words. */
export function assertBlames(t: Test, response: LightMyRequestResponse, field: string, title: string) {
  const errors = errorsOf(response)
  const blamed = (error: string) => error.startsWith(field) && /^[ .[]/.test(error.slice(field.length))
  return t.ok(errors.length > 0 && errors.every(blamed), title, { field, errors })
}
