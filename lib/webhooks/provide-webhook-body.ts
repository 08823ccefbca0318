import { inspect } from 'node:util'
import type { FastifyInstance } from 'fastify'
import type { Class } from '../../types/class.js'
import type { ResponseFilter } from '../codec/output/filter/response-filter.js'
import { jsonWriterOf } from '../codec/output/json-writer.js'
import { TypeMismatch } from '../codec/output/type-mismatch.js'
import { InvalidWebhook } from '../diagnostics/errors.js'
import { warnOnceIn } from '../diagnostics/warn-once.js'
import type { Settings } from '../options/settings.js'
import type { Webhook } from './webhook.js'

const place = 'app.webhookBody()'

/** Gives the app its method `webhookBody`. */
export function provideWebhookBody(
  app: FastifyInstance,
  webhooks: Webhook[],
  { webhooks: listed }: Settings,
): void {
  if (!listed) return explainMissingOption(app)
  const byName = new Map(webhooks.map((webhook) => [webhook.name, webhook]))
  app.decorate('webhookBody', (events: Class, name: string, payload: unknown): string => {
    if (!isOrExtends(listed, events))
      throw new InvalidWebhook(
        place,
        `its first argument must be ${listed.name}, the class of the \`webhooks\` option.`,
      )
    const webhook = byName.get(name)
    if (webhook) return writePayload(app, webhook, payload)
    const names = [...byName.keys()].join(', ')
    throw new InvalidWebhook(place, `${listed.name} has no webhook ${inspect(name)}. It has: ${names}.`)
  })
}

/** An app without the option may have a `webhookBody` of its own, so the name is taken last, and only if it is free. */
function explainMissingOption(app: FastifyInstance): void {
  app.addHook('onReady', async () => {
    if (app.hasDecorator('webhookBody')) return
    app.decorate('webhookBody', (): never => {
      throw new InvalidWebhook(place, 'the plugin has no `webhooks` option. Set it to the class.')
    })
  })
}

function isOrExtends(listed: Class, events: unknown): boolean {
  return (
    listed === events || (typeof events === 'function' && Object.prototype.isPrototypeOf.call(events, listed))
  )
}

function writePayload(
  app: FastifyInstance,
  { name, payload: shape, marks }: Webhook,
  payload: unknown,
): string {
  const label = `Webhook ${name}`
  // A type whose fields are all optional would make `{}` of it.
  if (payload instanceof Promise) throw new InvalidWebhook(label, 'its payload is a promise. Await it.')
  const filter: ResponseFilter = {
    marks,
    warn: (code, problem) => warnOnceIn(app, `FST_PHALCON_${code}`, `${label}: ${problem}`),
  }
  try {
    return jsonWriterOf(shape)(payload, filter)
  } catch (error) {
    if (!(error instanceof TypeMismatch)) throw error
    throw new InvalidWebhook(label, `its payload contradicts its type: ${error.describe('the payload')}.`)
  }
}
