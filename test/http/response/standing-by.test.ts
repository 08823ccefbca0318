import { EventEmitter } from 'node:events'
import { Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import t from 'tap'
import { send } from '../../harness/send.js'
import { startWatched } from '../../harness/both-ways.js'

const never = new EventEmitter()
const running = new Set<FastifyReply>()
const seen = new WeakSet<FastifyReply>()

function deadline(reply: FastifyReply): void {
  const timer = setTimeout(() => reply.code(504).send(), 60_000)
  reply.raw.on('finish', () => clearTimeout(timer))
}

function failWith(reply: FastifyReply): void {
  never.once('failed', () => reply.send(new Error('Failed')))
}

function offer(reply: FastifyReply): void {
  never.emit('job', { onCancel: () => reply.send('cancelled') })
}

function answerer(reply: FastifyReply) {
  return () => void reply.send('answered')
}

export class JobController {
  deadlineAction(reply: FastifyReply) {
    deadline(reply)
  }
  failureAction(reply: FastifyReply) {
    failWith(reply)
  }
  optionAction(reply: FastifyReply) {
    offer(reply)
  }
  async caughtAction(reply: FastifyReply) {
    await Promise.resolve().catch(answerer(reply))
  }
  trackedAction(reply: FastifyReply) {
    running.add(reply)
    running.delete(reply)
  }
  markedAction(reply: FastifyReply) {
    seen.add(reply)
  }
  laterAction(reply: FastifyReply) {
    setImmediate(answerer(reply))
  }
  bytesAction(): NodeJS.ReadableStream {
    return Readable.from(['bytes'])
  }
}

const { app, warnings } = await startWatched(t, { controllers: [JobController] })

t.test("an action does not wait for a helper's callback that only stands by", async (t) => {
  for (const name of ['deadline', 'failure', 'option', 'caught', 'tracked']) {
    t.hasStrict(await send(app, `POST /jobs/${name}`), { statusCode: 200, body: '' }, name)
    t.match(
      warnings.find(({ text }) => text.includes(`${name}Action`)),
      { code: 'FST_PHALCON_UNREAD_ANSWER' },
    )
  }
  t.equal((await send(app, 'POST /jobs/marked')).statusCode, 200)
  t.equal((await send(app, 'POST /jobs/later')).body, 'answered', 'it waits for one that is sure to run')
})

t.test("Node's ReadableStream is bytes, like the web's", async (t) => {
  t.equal((await send(app, 'POST /jobs/bytes')).body, 'bytes')
})
