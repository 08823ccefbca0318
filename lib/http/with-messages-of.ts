import { inspect } from 'node:util'
import type { FastifyInstance, FastifyRequest } from 'fastify'
import type { PhalconOpenApiOptions } from '../../types/options.js'
import { defaultMessages } from '../rules/default-messages.js'
import { requestMessages, type TemplateLookup } from '../rules/request-messages.js'
import { logError } from './errors/log-error.js'

type ChooseMessages = NonNullable<PhalconOpenApiOptions['messages']>
type Table = Record<string, unknown>

/** The decorator under which a scope, and so each scope inside it, has the option `messages`. */
export const messagesKey = Symbol('messages')

const lookups = new WeakMap<FastifyRequest, TemplateLookup>()

/** Calls `run` so that all messages which it writes, at once or later, are in the wording of this request. */
export function withMessagesOf<Args extends unknown[], Result>(
  request: FastifyRequest,
  run: (...args: Args) => Result,
  ...args: Args
): Result {
  const choose = (request.server as FastifyInstance & { [messagesKey]?: ChooseMessages })[messagesKey]
  if (choose) return requestMessages.run(lookupOf(request, choose), run, ...args)
  // An action of an app that has the option may have injected this request.
  if (requestMessages.getStore()) return requestMessages.run(undefined, run, ...args)
  return run(...args)
}

/** The app's function runs when the first message is due. By then the request is usually authenticated. */
function lookupOf(request: FastifyRequest, choose: ChooseMessages): TemplateLookup {
  const known = lookups.get(request)
  if (known) return known
  let table: Table | undefined
  const lookup: TemplateLookup = (key) => {
    table ??= requestMessages.run(undefined, chosenTable, request, choose)
    const template = table[key]
    return typeof template === 'string' ? template : undefined
  }
  lookups.set(request, lookup)
  return lookup
}

/** A mistake in the app's function is logged, and leaves the default wording. The client's own error still reaches it. */
function chosenTable(request: FastifyRequest, choose: ChooseMessages): Table {
  const report = (reason: string, cause?: unknown): void =>
    logError(request, new Error(`The function of the option \`messages\` ${reason}`, { cause }))
  try {
    const table: unknown = choose(request) ?? {}
    if (table instanceof Promise) {
      table.catch((cause: unknown) => report('rejected', cause))
      report('gave a promise. Load the tables before, and return one of them.')
      return {}
    }
    if (typeof table !== 'object' || Array.isArray(table)) {
      report(`must give an object or nothing, but gave ${inspect(table, { depth: 0 })}.`)
      return {}
    }
    const copy: Table = { ...table }
    const badKeys = Object.keys(copy).filter((key) => !isEntry(key, copy[key]))
    if (badKeys.length > 0) report(`gave keys that are unknown, or hold no text: ${badKeys.join(', ')}.`)
    return copy
  } catch (cause) {
    report(`threw: ${cause instanceof Error ? cause.message : inspect(cause)}`, cause)
    return {}
  }
}

function isEntry(key: string, template: unknown): boolean {
  if (!Object.hasOwn(defaultMessages, key)) return false
  return template === undefined || typeof template === 'string'
}
