import { type Resource, resourcesFor } from '../build/resources.js'
import type { Exchange } from './exchange.js'

function inputOf({ field }: Resource) {
  return { name: 'Anvil', email: 'owner@example.com', quantity: 3, note: null, tags: ['iron'], [field]: true }
}

export function creation(resource: Resource): Exchange {
  const input = inputOf(resource)
  const answer = { id: 1, ...input }
  return { title: 'create', path: resource.path, body: JSON.stringify(input), status: 201, answer }
}

/** Drives the last resource through its five operations. */
export function largeAppExchanges(operations: number): Exchange[] {
  const resource = resourcesFor(operations).at(-1)!
  const { path } = resource
  const { body, answer } = creation(resource)
  return [
    creation(resource),
    { title: 'invalid', path, body: JSON.stringify({ ...inputOf(resource), quantity: 0 }), status: 422 },
    { title: 'list', path, status: 200, answer: [answer] },
    { title: 'get', path: `${path}/1`, status: 200, answer },
    { title: 'update', method: 'PUT', path: `${path}/1`, body, status: 200, answer },
    { title: 'delete', method: 'DELETE', path: `${path}/1`, status: 204 },
    { title: 'get deleted', path: `${path}/1`, status: 404 },
  ]
}
