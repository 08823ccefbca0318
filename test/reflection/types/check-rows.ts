import type { FastifyInstance } from 'fastify'
import type { Test } from 'tap'
import type { Said } from '../../harness/both-ways.js'
import { documentAccepts } from '../../harness/contract.js'
import { answerOf, assertBlames, send } from '../../harness/send.js'

/** A field of a body, values that come back as they were sent, and values that are refused. */
export type Row = [field: string, good: unknown[], bad: unknown[]]

/** Sends each value to an action that answers with its body. The document must agree with the route. */
export async function checkRows(t: Test, app: FastifyInstance, route: string, rows: Row[]): Promise<void> {
  for (const [field, good, bad] of rows) {
    for (const value of good) {
      const body = { [field]: value }
      t.strictSame(
        answerOf(await send(app, route, body)),
        [200, body],
        `${JSON.stringify(body)} returns as sent`,
      )
      t.ok(documentAccepts(app, route, body), `the document takes ${JSON.stringify(body)}`)
    }
    for (const value of bad) {
      const body = { [field]: value }
      assertBlames(t, await send(app, route, body), field, `${JSON.stringify(body)} is refused`)
      t.notOk(documentAccepts(app, route, body), `the document refuses ${JSON.stringify(body)}`)
    }
  }
}

/** Asserts what `GET` answers at each path below a base. */
export async function checkAnswers(
  t: Test,
  app: FastifyInstance,
  base: string,
  answers: object,
): Promise<void> {
  for (const [name, answer] of Object.entries(answers))
    t.strictSame(answerOf(await send(app, `GET ${base}/${name}`)), [200, answer], name)
}

/** Each warning as its code and its member, such as `EMPTY_TYPE Order.meta`. */
export function summaries(warnings: Said[]): string[] {
  return warnings
    .map(({ code, text }) => `${code.replace('FST_PHALCON_', '')} ${/^\S+:\d+ (\S+): /.exec(text)?.[1]}`)
    .sort()
}
