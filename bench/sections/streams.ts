import { once } from 'node:events'
import { get, type IncomingMessage } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { compile } from '../build/compile.js'
import { root, run } from '../build/run.js'
import type { Row } from '../harness/report.js'
import { HOST, type Server, withServer } from '../harness/server.js'

const ITEMS = 1_000_000
const STALL_MS = 2000
const BYTES_A_SECOND = 5 * 2 ** 20

export const method =
  `One action streams ${ITEMS.toLocaleString('en')} items to a client that reads nothing for ${STALL_MS / 1000} s, and then at most 5 MiB a second.\n` +
  "The figure is the server's peak resident memory, less its resident memory before the request, in MiB."

export async function measure(): Promise<Row[]> {
  const folder = compile('feed', 'feed')
  run(folder, process.execPath, join(root, 'dist/lib/cli/main.js'), 'build')
  const build = { name: 'feed', folder, probe: join(compile('probe', 'probe'), 'dist/probe.js') }
  const rows: Row[] = []
  for (const type of ['application/jsonl', 'text/event-stream'])
    rows.push(await withServer(build, (server) => growthUnder(server, type)))
  return rows
}

async function growthUnder(server: Server, accept: string): Promise<Row> {
  const before = await server.ask('rss')
  const { items, bytes } = await readSlowly(await request(server, `/readings?count=${ITEMS}`, accept))
  const peak = (await json(await request(server, '/readings/peak', 'application/json'))) as number
  return {
    measure: `Peak growth in MiB, ${accept}`,
    app: 'ours',
    values: [(peak - before) / 2 ** 20],
    target: { atMost: 64 },
    failed: items !== ITEMS,
    detail: `${items.toLocaleString('en')} items, ${(bytes / 2 ** 20).toFixed(0)} MiB`,
  }
}

async function request({ port }: Server, path: string, accept: string): Promise<IncomingMessage> {
  return (await once(get({ host: HOST, port, path, headers: { accept } }), 'response'))[0]
}

async function readSlowly(response: IncomingMessage): Promise<{ items: number; bytes: number }> {
  await sleep(STALL_MS)
  const start = performance.now()
  let [items, bytes] = [0, 0]
  for await (const chunk of response as AsyncIterable<Buffer>) {
    bytes += chunk.length
    for (let at = chunk.indexOf('}'); at !== -1; at = chunk.indexOf('}', at + 1)) items++
    const ahead = (bytes / BYTES_A_SECOND) * 1000 - (performance.now() - start)
    if (ahead > 1) await sleep(ahead)
  }
  return { items, bytes }
}
