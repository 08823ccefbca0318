import { pathToFileURL } from 'node:url'
import { isDeepStrictEqual } from 'node:util'
import Fastify, { type FastifyInstance } from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import type { Json } from '../../../harness/document.js'
import { sendRaw } from '../../../harness/send.js'
import { type Case, toJson } from './cases.js'

export type Verdict = { is: 'exact' } | { is: 'reported' | 'wrong'; why: string }

/** Starts apps under `strict`, so that a warning shows as an error, and halves a group that does not start. */
export async function tryCases(file: string, cases: Case[]): Promise<Map<Case, Verdict>> {
  const module = await import(pathToFileURL(file).href)
  const verdicts = new Map<Case, Verdict>()
  const run = async (group: Case[]): Promise<void> => {
    const app = Fastify({ pluginTimeout: 0 })
    const controllers = group.map(({ name }) => module[`${name}Controller`])
    const options = { title: 'Types', version: '1', controllers, strict: true, docs: false, cache: false }
    try {
      await app.register(phalconStyleOpenApi, options)
      await app.ready()
    } catch (error) {
      const { code = '', message } = error as Error & { code?: string }
      const half = Math.ceil(group.length / 2)
      if (group.length > 1) return run(group.slice(0, half)).then(() => run(group.slice(half)))
      const isReport = code.startsWith('FST_PHALCON_') && /types\.ts:\d+/.test(message)
      return void verdicts.set(group[0]!, { is: isReport ? 'reported' : 'wrong', why: message })
    }
    const paths = Object.entries<Json>(app.openapi().paths!)
    for (const each of group) {
      const base = paths.find(([, { post }]) => post.operationId === `in${each.name}`)![0].slice(0, -3)
      const why = await findFault(app, base, each, module.outbox)
      verdicts.set(each, why ? { is: 'wrong', why } : { is: 'exact' })
    }
    await app.close()
  }
  await run(cases.filter(({ oddities }) => oddities.size === 0))
  for (const each of cases) if (each.oddities.size > 0) await run([each])
  return verdicts
}

async function findFault(app: FastifyInstance, base: string, each: Case, outbox: { next: unknown }) {
  const post = (value: unknown) => sendRaw(app, `POST ${base}/in`, toJson({ value }))
  for (const { value, withUndeclared } of each.fitting) {
    for (const given of [value, withUndeclared]) {
      outbox.next = { value: given }
      for (const [way, { body }] of [
        ['in', await post(given)],
        ['out', await sendRaw(app, `POST ${base}/out`)],
      ] as const)
        if (!isDeepStrictEqual(JSON.parse(body), JSON.parse(toJson({ value }))))
          return `${toJson(given)} went ${way} as ${body}`
    }
  }
  for (const value of [...each.unfitting, ...each.ruleBreaking]) {
    const { statusCode, body } = await post(value)
    const isCompleted = statusCode === 200 && addedNulls(JSON.parse(toJson({ value })), JSON.parse(body)) > 0
    if (statusCode !== 422 && !isCompleted) return `${toJson(value)} was not refused: ${statusCode} ${body}`
  }
  return undefined
}

/** An absent field that may be null is null, which the compiler does not know. NaN where a value has changed. */
function addedNulls(sent: Json, got: Json): number {
  if (sent === undefined && got === null) return 1
  if (got === undefined) return 0
  if (typeof sent !== 'object' || typeof got !== 'object' || !sent || !got) return sent === got ? 0 : NaN
  return [...new Set([...Object.keys(sent), ...Object.keys(got)])].reduce(
    (sum, key) => sum + addedNulls(sent[key], got[key]),
    0,
  )
}
