import { AsyncLocalStorage } from 'node:async_hooks'
import { sharedByCopies } from '../copies/shared-by-copies.js'
import type { Filter } from './filters.js'
import type { Messages } from './messages.js'
import type { Validation } from './validation.js'
import type { ValidatorEntry } from './validator.js'

/** What a `Validation` has been told. Members are replaced, never changed, so a run needs only a shallow copy. */
export interface Setup {
  validators: readonly ValidatorEntry[]
  filters: ReadonlyMap<string, readonly Filter[]>
  labels: Readonly<Record<string, string>>
  data?: object
  entity?: object
}

/** All that belongs to one call of `validate`. */
export interface Run extends Setup {
  validation: Validation<object>
  messages: Messages
  /** Results of filters, so that each runs once. */
  filtered: Map<string, unknown>
  /** Options that were set during the run, by validator. */
  options: Map<object, object>
  /** Goes before a field's name in messages, such as `items[0].`. */
  prefix: string
  parent: Run | undefined
  finished: boolean
}

export const runs = sharedByCopies('validationRuns', () => new AsyncLocalStorage<Run | undefined>())

/** Where a piece of data sits in a larger document, while it is being validated. */
export const prefixes = sharedByCopies('validationPrefixes', () => new WeakMap<object, string>())

/** The innermost run around the caller that matches. A timer that outlives its run is outside it. */
export function findRun(matches: (run: Run) => boolean = () => true): Run | undefined {
  let run = runs.getStore()
  while (run && (run.finished || !matches(run))) run = run.parent
  return run
}
