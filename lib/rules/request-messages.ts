import { AsyncLocalStorage } from 'node:async_hooks'
import { sharedByCopies } from '../copies/shared-by-copies.js'

/** Gives the template that one request has for a key of the default messages, if it has one. */
export type TemplateLookup = (key: string) => string | undefined

/** The templates of the request that is running. It is never entered unless an app has the option `messages`. */
export const requestMessages = sharedByCopies(
  'requestMessages',
  () => new AsyncLocalStorage<TemplateLookup | undefined>(),
)
