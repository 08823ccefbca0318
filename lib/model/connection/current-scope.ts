import { AsyncLocalStorage } from 'node:async_hooks'
import { NoDatabaseError } from '../errors.js'
import { assertUsable, stillOpen, type Scope } from './scope.js'

/** What a call of `withDatabase` or `transaction`, or a request, means to the code inside it. */
export interface Frame {
  scope?: Scope
  /** Stands in for the scope of a request whose database is not yet known. */
  choose?(): Promise<Scope>
  outer?: Frame
}

export const frames = new AsyncLocalStorage<Frame | undefined>()
let fallback: Scope | undefined

export function setDefaultScope(scope: Scope): void {
  fallback = scope
}

export function runIn<Result>(scope: Scope, work: () => Result): Result {
  return frames.run({ scope, outer: frames.getStore() }, work)
}

export function currentScope(): Scope | Promise<Scope> {
  const frame = frames.getStore()
  if (frame) return frame.scope ? stillOpen(frame.scope) : frame.choose!()
  if (!fallback) throw new NoDatabaseError()
  return fallback
}

/** The innermost scope around the calling code that passes the test, or lies within one that does. */
export function enclosingScope(test: (scope: Scope) => boolean): Scope | undefined {
  for (let frame = frames.getStore(); frame; frame = frame.outer) {
    const innermost = frame.scope && stillOpen(frame.scope)
    for (let scope = innermost; scope; scope = scope.parent) if (test(scope)) return innermost
  }
  return undefined
}

/** Runs a task once no other statement or transaction of the scope is in its way. */
export function takeTurn<Result>(scope: Scope, task: (scope: Scope) => Promise<Result>): Promise<Result> {
  if (!scope.queue) return task(scope)
  return scope.queue.run(() => {
    if (scope.state === 'committed') return takeTurn(stillOpen(scope), task)
    assertUsable(scope)
    return task(scope)
  })
}
