import createClient from 'openapi-fetch'
import type { paths } from './generated/openapi-typescript/shop.js'

export async function manageUser(baseUrl: string) {
  const shop = createClient<paths>({ baseUrl })

  const created = await shop.POST('/users', { body: { name: 'Kim', email: 'kim@example.com', age: 30 } })
  if (created.error) throw new Error(created.error.message)
  const params = { path: { id: created.data.id } }

  const listed = await shop.GET('/users', { params: { query: { limit: 5 } } })
  const changed = await shop.PATCH('/users/{id}', { params, body: { age: 31 } })
  const refused = await shop.PUT('/users/{id}', { params, body: { name: 'Kim', email: 'kim', age: 31 } })
  const deleted = await shop.DELETE('/users/{id}', { params })
  const gone = await shop.GET('/users/{id}', { params })

  return {
    names: listed.data?.data.map((user) => user.name),
    age: changed.data?.age,
    errors: refused.error && 'errors' in refused.error ? refused.error.errors : [],
    deleted: deleted.response.status,
    gone: gone.error?.message,
  }
}
