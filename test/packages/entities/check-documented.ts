import type { FastifyInstance } from 'fastify'
import type { Test } from 'tap'
import { assertDocumented } from '../../harness/contract.js'
import { answerOf, send } from '../../harness/send.js'

/** Asserts what `GET` answers at each path below a base, and that the document describes that answer. */
export async function checkDocumented(
  t: Test,
  app: FastifyInstance,
  base: string,
  answers: object,
): Promise<void> {
  for (const [name, answer] of Object.entries(answers)) {
    const response = await send(app, `GET ${base}/${name}`)
    t.strictSame(answerOf(response), [200, answer], name)
    assertDocumented(t, app, `GET ${base}/${name}`, response)
  }
}
