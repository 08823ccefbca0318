import type { FastifyInstance } from 'fastify'
import type { Test } from 'tap'
import { type Json, operationOf, routesOf } from '../harness/document.js'
import { findLieInAnswer, findLieInVerdict } from './find-lie.js'
import { type Adjust, generateRequest } from './generate-request.js'
import type { Generation } from './generate-value.js'
import { judgeOf } from './judge.js'
import { Random } from './random.js'
import { requestCount, seed } from './settings.js'

export interface Knowledge {
  /** The messages of rules that a request's schema does not express. */
  beyondSchema?: RegExp[]
  /** The `Authorization` header of a known user. */
  authorization?: string
  /** The messages in the body of a 422, if the app has a form of its own. */
  messagesOf?: (body: Json) => string[]
  /** The value of a path parameter that chance would not find. */
  keyOf?: Generation['keyOf']
  adjust?: Adjust
}

// A line separator would end the TAP line that holds it.
const printable = (text: string) =>
  text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)

/** Sends requests made from a document to an app. Gives the shortest proof of each lie, and each route's statuses. */
export async function crossExamine(
  app: FastifyInstance,
  document: Json,
  count: number,
  knowledge: Knowledge = {},
) {
  const { authorization, adjust, keyOf } = knowledge
  const [random, judge, routes] = [new Random(seed), judgeOf(document), routesOf(document)]
  const lies: Record<string, string> = {}
  const statuses = new Map(routes.map((route) => [route, new Map<number, number>()]))

  for (let sent = 0; sent < count; sent++) {
    const route = random.pick(routes)
    const operation = operationOf(document, route)
    // The keys keep pace with the rows that are created, or a long run would delete all that it can reach.
    const largestKey = 100 + Math.floor(sent / 30)
    const generation = { random, document, largestKey, keyOf, flaws: random.pick([0, 0.03, 0.1, 0.4]) }
    const trial = await generateRequest(generation, judge, route, adjust)
    const { url, payload, headers } = trial.request
    const isStranger = operation.security && random.chance(0.2)
    const isOpen = operation.security?.some((schemes: Json) => Object.keys(schemes).length === 0)
    const credentials = authorization && !isStranger && { authorization }
    const response = await app.inject({ ...trial.request, headers: { ...headers, ...credentials } })

    const { statusCode, body } = response
    const lie =
      (await findLieInAnswer(judge, operation, response)) ??
      (isStranger && !isOpen
        ? statusCode !== 401 && 'no token is needed'
        : findLieInVerdict(trial, response, knowledge))
    const tally = statuses.get(route)!
    tally.set(statusCode, (tally.get(statusCode) ?? 0) + 1)
    if (!lie) continue
    const [title, proof] = [
      `${route}: ${lie}`,
      printable(`${url} ${payload ?? ''} gave ${statusCode} ${body}`),
    ]
    if (proof.length < (lies[title]?.length ?? Infinity)) lies[title] = proof
  }
  return { lies, statuses }
}

/** Asserts that an app does as its own document says, and that the requests got far enough to show it. */
export async function assertTruthful(
  t: Test,
  app: FastifyInstance,
  knowledge?: Knowledge,
  count = requestCount,
) {
  const document = (await app.inject('/api/openapi.json')).json()
  const { lies, statuses } = await crossExamine(app, document, count, knowledge)
  t.strictSame(lies, {}, `${count} requests from seed ${seed} find no lie`)
  for (const [route, tally] of statuses) {
    const succeeds = [...tally.keys()].some((status) => status < 300)
    const refuses = tally.has(422) || !operationOf(document, route).responses[422]
    const summary = [...tally].toSorted().map(([status, times]) => `${times} × ${status}`)
    t.ok(succeeds && refuses, `${route} is exercised: ${summary.join(', ')}`)
  }
}
