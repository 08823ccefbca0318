import { Type } from '@sinclair/typebox'

export const PageQuery = Type.Object({
  page: Type.Integer({ minimum: 1, maximum: 1_000_000, default: 1 }),
  limit: Type.Integer({ minimum: 1, maximum: 100, default: 20 }),
})

export const IdParams = Type.Object({ id: Type.Integer() })
