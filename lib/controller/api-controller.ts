import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { Page } from '../../types/page.js'
import {
  type BoundController,
  contextKey,
  contextOf,
  contextUnderConstruction,
  principalKey,
} from './action-context.js'
import { checkStatus } from './http-error.js'
import { type DetailedErrorBody, type ErrorBody, type HeaderValues, JsonResponse } from './json-response.js'

/**
 * An optional base for controllers. `Principal` is what the `authenticate` functions give.
 *
 * @example
 * export class UserController extends ApiController {
 *   getAction(id: int) {
 *     const user = users.get(id)
 *     return user ? this.json(user) : this.notFound('User not found')
 *   }
 * }
 */
export class ApiController<Principal = unknown> {
  constructor() {
    ;(this as BoundController)[contextKey] = contextUnderConstruction()
  }

  get request(): FastifyRequest {
    return contextOf(this as BoundController).request
  }

  get reply(): FastifyReply {
    return contextOf(this as BoundController).handOverReply()
  }

  get app(): FastifyInstance {
    return this.request.server
  }

  /** What authentication gave. It is undefined in an action that requires no scheme. */
  get principal(): Principal {
    return (this.request as { [principalKey]?: unknown })[principalKey] as Principal
  }

  /**
   * Answers with data. Without a status, the action's own applies.
   *
   * @example
   * return this.json(job, 202)
   */
  json<Body, const Status extends number | undefined = undefined>(
    data: Body,
    status?: Status,
  ): JsonResponse<Body, Status>
  /**
   * Answers with data, and with headers that the document lists.
   *
   * @example
   * return this.json(order, 201, { Location: `/orders/${order.id}` })
   */
  json<
    Body,
    const Status extends number | undefined = undefined,
    Headers extends object & HeaderValues<Headers> = object,
  >(data: Body, status?: Status, headers?: Headers): JsonResponse<Body, Status, Headers>
  json<Body, Status extends number | undefined>(
    data: Body,
    status?: Status,
    headers?: object,
  ): JsonResponse<Body, Status> {
    if (status !== undefined) checkStatus(status, 200, 'json')
    return new JsonResponse(data, status as Status, false, headers)
  }

  /**
   * Answers with an error.
   *
   * @example
   * return this.error(409, 'This address is taken')
   */
  error<const Status extends number>(status: Status, message: string): JsonResponse<ErrorBody, Status>
  /**
   * Answers with an error. `details` joins its body, filtered and documented by its type.
   *
   * @example
   * return this.error(409, 'Out of stock', { sku, left })
   */
  error<const Status extends number, Details = undefined>(
    status: Status,
    message: string,
    details?: Details,
  ): JsonResponse<DetailedErrorBody<Details>, Status>
  error(
    status: number,
    message: string,
    details?: unknown,
  ): JsonResponse<DetailedErrorBody<unknown>, number> {
    checkStatus(status, 400, 'error')
    const body = details === undefined ? { message } : { message, details }
    return new JsonResponse<DetailedErrorBody<unknown>, number>(body, status, true)
  }

  notFound(message: string = 'Not Found'): JsonResponse<ErrorBody, 404> {
    return this.error(404, message)
  }

  /** One page of a collection that the action has sliced itself. */
  paginate<Item>(items: readonly Item[], total: number, page: number, perPage: number): Page<Item> {
    return { data: items as Item[], total, page, per_page: perPage }
  }
}
