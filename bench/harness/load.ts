import { connect } from 'node:net'
import { type Exchange, methodOf } from '../workloads/exchange.js'
import { ResponseReader } from './response-reader.js'
import { HOST, PATIENCE_MS, type Server } from './server.js'

export const CONNECTIONS = 10
export const PIPELINE = 10

/** Counts of answered requests. */
export interface Load {
  inTime: number
  /** Also those still in flight at the deadline. */
  total: number
}

export async function loadFor(server: Server, exchange: Exchange, seconds: number): Promise<Load> {
  const deadline = performance.now() + seconds * 1000
  const load = { inTime: 0, total: 0 }
  const inTime = () => performance.now() < deadline
  await drive(server, exchange, inTime, (count) => {
    load.total += count
    if (inTime()) load.inTime += count
  })
  return load
}

/** Sends this many requests, rounded up to whole pipelines. */
export async function loadWith(server: Server, exchange: Exchange, requests: number): Promise<void> {
  let batchesLeft = Math.ceil(requests / PIPELINE)
  await drive(server, exchange, () => batchesLeft-- > 0)
}

async function drive(
  { name, port }: Server,
  exchange: Exchange,
  shouldSend: () => boolean,
  onAnswers?: (count: number) => void,
): Promise<void> {
  const batch = Buffer.from(encode(exchange).repeat(PIPELINE))

  async function connection(): Promise<void> {
    if (!shouldSend()) return
    const reader = new ResponseReader(exchange.status)
    const socket = connect({ host: HOST, port, noDelay: true, timeout: PATIENCE_MS })
    socket.on('timeout', () => socket.destroy(new Error(`${name} stopped answering`)))
    socket.write(batch)
    let awaited = PIPELINE
    for await (const chunk of socket) {
      const count = reader.read(chunk)
      onAnswers?.(count)
      awaited -= count
      if (awaited > 0) continue
      if (!shouldSend()) return
      awaited = PIPELINE
      socket.write(batch)
    }
    throw new Error(`${name} closed a connection with requests unanswered`)
  }

  await Promise.all(Array.from({ length: CONNECTIONS }, connection))
}

function encode(exchange: Exchange): string {
  const { path, body } = exchange
  const head = `${methodOf(exchange)} ${path} HTTP/1.1\r\nhost: ${HOST}\r\n`
  if (body === undefined) return `${head}\r\n`
  return `${head}content-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`
}
