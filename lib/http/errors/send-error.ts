import type { FastifyReply, FastifyRequest } from 'fastify'
import type { ApiError } from '../../../types/api-error.js'
import type { RequestErrorBodyClass } from '../../../types/options.js'
import { limitIssues } from '../../codec/input/issues.js'
import { TypeMismatch } from '../../codec/output/type-mismatch.js'
import type { ResponseFilter } from '../../codec/output/filter/response-filter.js'
import { jsonWriterOf } from '../../codec/output/json-writer.js'
import { warnOnce } from '../../diagnostics/warn-once.js'
import type { Settings } from '../../options/settings.js'
import { errorClassShape } from '../../routing/errors/error-class-shape.js'
import type { Operation } from '../../routing/operation.js'
import { writeOnlyMarksOf } from '../../routing/write-only-marks-of.js'
import { messageParams } from '../../rules/message-params.js'
import type { Shape } from '../../schema/shape/shape.js'
import { withMessagesOf } from '../with-messages-of.js'
import { type Disclosed, type DisclosedIssue, internalError } from './disclose.js'
import { dropSuccessHeaders } from './drop-success-headers.js'
import { errorBody, errorMediaTypes, listsIssues } from './error-body.js'
import { filterFor } from './filter-for.js'
import { logError } from './log-error.js'

const contentTypes = {
  phalcon: `${errorMediaTypes.phalcon}; charset=utf-8`,
  problem: `${errorMediaTypes.problem}; charset=utf-8`,
}

/** Sends an error of an action, or of a plain route, in the form that the app has chosen. */
export function sendError(
  reply: FastifyReply,
  error: Disclosed,
  settings: Settings,
  operation?: Operation,
): void {
  const { status, text } = writeError(reply.request, error, settings, operation)
  dropSuccessHeaders(reply, status)
  reply.code(status).header('content-type', contentTypes[settings.errorFormat]).send(text)
}

/** The JSON of an error. It never throws: if the app's class fails, a plain 500 takes its place. */
export function writeError(
  request: FastifyRequest,
  error: Disclosed,
  settings: Settings,
  operation?: Operation,
): { status: number; text: string } {
  const { errorClass, errorFormat } = settings
  const { status, message } = error
  const details = error.details === undefined ? undefined : filterDetails(request, error, operation)
  const issues = error.issues && withMessagesOf(request, limitIssues, error.issues)
  if (!errorClass) {
    const listed = issues ?? (listsIssues(status, settings) ? [{ path: [], text: message }] : undefined)
    return {
      status,
      text: JSON.stringify(errorBody(errorFormat, { status, message, issues: listed, details })),
    }
  }
  try {
    const body = errorInstance(errorClass, request, {
      status,
      message,
      issues: issues?.map(apiIssue) ?? [],
      ...(details !== undefined && { details }),
    })
    const filter = filterFor(request, operation?.marks ?? writeOnlyMarksOf(settings))
    return { status, text: serialize(errorClassShape(settings)!, body, filter, errorClass.name) }
  } catch (cause) {
    logError(request, cause)
    return { status: 500, text: JSON.stringify(errorBody('phalcon', internalError)) }
  }
}

/** `constructor(error, locale = 'en')` has one parameter as JavaScript counts them, and keeps its default. */
function errorInstance(errorClass: RequestErrorBodyClass, request: FastifyRequest, error: ApiError): object {
  return errorClass.length === 1 ? Reflect.construct(errorClass, [error]) : new errorClass(error, request)
}

function apiIssue({ path, text, message, column }: DisclosedIssue): ApiError['issues'][number] {
  return {
    path: [...path],
    message: text,
    code: message?.key ?? 'invalid',
    params: { ...(message && messageParams(message)), ...(column && { field: column }) },
  }
}

/**
 * An error's `details`, with their declared fields only.
 * Without a known type they could hold a secret, so the error is sent without them.
 */
function filterDetails(
  request: FastifyRequest,
  { status, details }: Disclosed,
  operation?: Operation,
): unknown {
  const shape = operation?.responses.get(status)?.details
  if (!shape) {
    const problem = `the details of a ${status} were not sent, since their type is not known here. Throw a subclass of HttpError, and name it in \`@throws {Class}\` on the action.`
    return void warnOnce(request, 'FST_PHALCON_UNREAD_ERROR', problem)
  }
  try {
    const filter = filterFor(request, operation.marks)
    return JSON.parse(
      serialize(shape, details, filter, `${operation.name}, in the details of its ${status},`),
    )
  } catch (cause) {
    return void logError(request, cause)
  }
}

function serialize(shape: Shape, value: unknown, filter: ResponseFilter, owner: string): string {
  try {
    return jsonWriterOf(shape)(value, filter)
  } catch (error) {
    throw error instanceof TypeMismatch ? error.toError(owner) : error
  }
}
