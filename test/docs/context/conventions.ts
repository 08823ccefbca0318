import type { int } from 'fastify-phalcon-openapi'

export declare const users: { id: int; name: string }[]
export declare function findOrders(
  id: int,
  page: int,
  limit: int,
): Promise<{ rows: { sku: string }[]; total: int }>
