import { HttpError } from '../../controller/http-error.js'

interface StatusHolder {
  statusCode?: unknown
  status?: unknown
  headers?: unknown
  expose?: unknown
  getResponse?: unknown
}

/** A server adds these as it sends a response. Nobody writes them on an error that has yet to be sent. */
const transportHeaders = new Set(['date', 'server', 'content-length', 'transfer-encoding'])

/**
 * Whether the status of an error is that of a response which the app received, and so says nothing about the app's
 * own client. An HTTP client's error shows it by holding that response, or the response's headers.
 */
export function hasUpstreamStatus(error: unknown): boolean {
  if (!isObject(error) || isWrittenForClient(error)) return false
  const status = statusIn(error)
  if (!status) return false
  if (areReceivedHeaders(error.headers)) return true
  // An error of the app's may hold the response that it was made for, under a status of its own, such as 502.
  return heldValues(error).some((value) => isResponse(value) && statusIn(value) === status)
}

/** `expose` is how http-errors and @fastify/sensible mark their errors, and `getResponse` is NestJS's and Hono's. */
function isWrittenForClient(error: StatusHolder): boolean {
  const { expose, getResponse } = error
  return error instanceof HttpError || typeof expose === 'boolean' || typeof getResponse === 'function'
}

function areReceivedHeaders(headers: unknown): boolean {
  if (!isObject(headers)) return false
  // Fastify takes an error's headers as a plain object, so a `Headers` comes from `fetch`.
  if (Reflect.get(headers, Symbol.toStringTag) === 'Headers') return true
  return Object.keys(headers).some((name) => transportHeaders.has(name.toLowerCase()))
}

/** Some clients keep `response` out of the keys. A `cause` is what the app has chosen to translate. */
function heldValues(error: object): unknown[] {
  const names = ['response', ...Object.keys(error)].filter((name) => name !== 'cause')
  return names.map((name) => readSafely(error, name))
}

/** A getter that throws must not keep the error from being answered. */
function readSafely(holder: object, name: string): unknown {
  try {
    return Reflect.get(holder, name)
  } catch {
    return undefined
  }
}

function isResponse(value: unknown): value is StatusHolder {
  return isObject(value) && !(value instanceof Error) && isObject(readSafely(value, 'headers'))
}

function statusIn({ statusCode, status }: StatusHolder): number {
  return Number(statusCode) || Number(status)
}

function isObject(value: unknown): value is StatusHolder {
  return typeof value === 'object' && value !== null
}
