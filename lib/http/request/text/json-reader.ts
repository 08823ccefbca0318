import type { FastifyInstance } from 'fastify'
import secureJson from 'secure-json-parse'
import { RequestError } from '../request-error.js'
import { checkDepth } from './check-depth.js'

/** `name` is what a message calls the text. It is `body` unless given. */
export type JsonReader = (text: string, name?: string) => unknown

/** A `JSON.parse` that bounds the depth, and follows the app's own settings against prototype poisoning. */
export function jsonReader({ initialConfig }: Pick<FastifyInstance, 'initialConfig'>): JsonReader {
  const options = {
    protoAction: initialConfig.onProtoPoisoning ?? 'error',
    constructorAction: initialConfig.onConstructorPoisoning ?? 'error',
  }
  return (text, name) => {
    checkDepth(text, name)
    if (mayPoisonPrototype(text)) return secureJson.parse(text, options)
    return JSON.parse(text)
  }
}

/**
 * Most bodies have none of these, and looking for them is quicker than the library's own search.
 * An escape can spell either key.
 */
function mayPoisonPrototype(text: string): boolean {
  return text.includes('\\u') || text.includes('__proto__') || text.includes('constructor')
}

/** The value of a field that may be JSON text, or undefined if it is not. JSON that nests too deeply is still a 422. */
export function jsonIn(text: string, readJson: JsonReader, name?: string): unknown {
  try {
    return readJson(text, name)
  } catch (error) {
    if (error instanceof RequestError) throw error
    return undefined
  }
}
