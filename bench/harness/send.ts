import assert from 'node:assert/strict'
import { type IncomingMessage, request } from 'node:http'
import { text } from 'node:stream/consumers'
import { type Exchange, methodOf } from '../workloads/exchange.js'
import { HOST, PATIENCE_MS, type Server } from './server.js'

export interface Answer {
  status: number
  body: string
}

export async function send({ port }: Server, exchange: Omit<Exchange, 'status'>): Promise<Answer> {
  const { path, body } = exchange
  const headers = body === undefined ? {} : { 'content-type': 'application/json' }
  const signal = AbortSignal.timeout(PATIENCE_MS)
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request({ host: HOST, port, path, method: methodOf(exchange), headers, signal }, resolve)
      .on('error', reject)
      .end(body)
  })
  return { status: response.statusCode!, body: await text(response) }
}

export async function checkAnswer(server: Server, exchange: Exchange): Promise<void> {
  const { status, body } = await send(server, exchange)
  const found = `${server.name} answered "${exchange.title}" with ${status} ${body.slice(0, 300)}`
  assert.equal(status, exchange.status, `${found}, not with ${exchange.status}`)
  if (exchange.answer === undefined) return
  assert.deepEqual(JSON.parse(body), exchange.answer, `${found}, which is not the expected body`)
}
