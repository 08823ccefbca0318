import type { ClientField } from '../read/client-type.js'
import { arrayLiteral, block, literal } from './syntax.js'
import type { Writers } from './writers.js'

/** The types of the webhooks' payloads, and the function that reads one. Nothing if there are no webhooks. */
export function writeWebhooks(
  webhooks: ClientField[],
  writers: Writers,
): { api: string[]; tables: string[] } {
  if (webhooks.length === 0) return { api: [], tables: [] }
  const { helpers, types, converters } = writers
  const pairs = webhooks.flatMap(({ name, type }) => {
    const converter = converters.write(type)
    return converter ? [arrayLiteral([literal(name), converter])] : []
  })
  const payloads = `/** The payload of each webhook, by its name. */
export interface ApiWebhooks ${block(webhooks.map((webhook) => types.member(webhook)))}`
  const parser = `/** Reads the JSON text of a webhook, with its dates, bigints and bytes. It checks no signature. */
export function parseWebhook<Name extends keyof ApiWebhooks>(name: Name, text: string): ApiWebhooks[Name] {
  return ${helpers.use('parseJson')}(text, webhookConverters.get(name)) as ApiWebhooks[Name]
}`
  const table = `const webhookConverters = new Map<string, ${helpers.use('Converter')}>(${arrayLiteral(pairs)})`
  return { api: [payloads, parser], tables: [table] }
}
