import type { FastifyRequest } from 'fastify'
import type { Page } from '../../../types/page.js'
import type { Operation } from '../../routing/operation.js'

type Paging = { page?: number | null; limit?: number | null } | undefined

/** The answer of an `@ApiPaginated` action. Anything but an array or a page is left for the serializer to refuse. */
export function toPage(
  result: unknown,
  { dataField, defaultLimit }: Operation,
  request: FastifyRequest,
): unknown {
  if (typeof result !== 'object' || result === null) return result
  if (!Array.isArray(result))
    return dataField === 'data' ? result : { ...result, [dataField!]: (result as Page<unknown>).data }
  const read = (name: 'page' | 'limit'): number | undefined =>
    [request.query as Paging, request.body as Paging]
      .map((part) => part?.[name])
      .find((value) => typeof value === 'number')
  const page = read('page') ?? 1
  const limit = read('limit') ?? defaultLimit
  const start = Math.max(0, (page - 1) * limit)
  return {
    [dataField!]: result.slice(start, start + Math.max(0, limit)),
    total: result.length,
    page,
    per_page: limit,
  }
}
