// Prints the microseconds of this process's CPU that one call takes, through a client and by hand.
// The two take turns in short batches, so that they meet the same noise.

import assert from 'node:assert/strict'

const [clientUrl, baseUrl, orderJson] = process.argv.slice(2) as [string, string, string]
const { createClient, unwrap } = await import(clientUrl)
const api = createClient({ baseUrl })
const order = JSON.parse(orderJson)

async function bodyOf(response: Response): Promise<unknown> {
  if (!response.ok) throw new Error(`The server answered ${response.status}`)
  return response.json()
}

const workloads = {
  'GET by id': {
    client: async () => unwrap(await api.getUser({ path: { id: 42 } })),
    fetch: async () => bodyOf(await fetch(`${baseUrl}/users/${encodeURIComponent(42)}`)),
  },
  'GET 100 rows': {
    client: async () => unwrap(await api.listUsers({ query: { limit: 100 } })),
    fetch: async () => bodyOf(await fetch(`${baseUrl}/users?${new URLSearchParams({ limit: '100' })}`)),
  },
  'POST a 20-item order': {
    client: async () => unwrap(await api.createOrder({ body: order })),
    async fetch() {
      const headers = { 'content-type': 'application/json' }
      return bodyOf(
        await fetch(`${baseUrl}/orders`, { method: 'POST', headers, body: JSON.stringify(order) }),
      )
    },
  },
}

const batchSize = 10
const warmUpTurns = 200
const timedTurns = 500

async function microsecondsOfBatch(call: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage()
  for (let count = 0; count < batchSize; count++) await call()
  const { user, system } = process.cpuUsage(start)
  return user + system
}

const costs: Record<string, object> = {}
for (const [name, calls] of Object.entries(workloads)) {
  assert.equal(JSON.stringify(await calls.client()), JSON.stringify(await calls.fetch()))
  const cost = { client: 0, fetch: 0 }
  for (let turn = -warmUpTurns; turn < timedTurns; turn++) {
    const ways = turn % 2 === 0 ? (['client', 'fetch'] as const) : (['fetch', 'client'] as const)
    for (const way of ways) {
      const microseconds = await microsecondsOfBatch(calls[way])
      if (turn >= 0) cost[way] += microseconds / (batchSize * timedTurns)
    }
  }
  costs[name] = cost
}
console.log(JSON.stringify(costs))
