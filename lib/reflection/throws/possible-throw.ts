import type { ClassLikeDeclaration, Node, VariableDeclaration } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { Warning } from '../../diagnostics/warnings.js'
import { nodeId } from '../names/node-id.js'
import type { CallContext } from '../names/overrides.js'
import type { ParameterUse } from '../names/value-sources.js'

/** A class of errors. Only one of the app's own has a `declaration`. */
export interface ErrorClass {
  /** Equal only for the same class, which the name is not. */
  key: string
  name: string
  declaration?: ClassLikeDeclaration | VariableDeclaration
}

/**
 * `validation` stands for the `validationStatus` option, and undefined for a status that cannot be told.
 * In `new HttpError(status)`, where `status` is a parameter, each caller decides.
 */
export type ErrorStatus = number | 'validation' | ParameterUse | undefined

/** The type of an error's `details`, or the parameter through which each caller gives them. */
export type ErrorDetails = Type | ParameterUse | undefined

/** What the source shows of one error. */
export interface KnownError {
  /** Its class and that one's bases, nearest first. */
  classes: ErrorClass[]
  status?: ErrorStatus
  details?: ErrorDetails
}

/** Code that is handed an error, and may throw it again: a `catch` clause, or a function such as `.catch` takes. */
export interface CatchHandler {
  /** The declaration that holds the error. Without one, the error cannot be thrown again. */
  variable: Node | undefined
  body: Node
}

/**
 * - `now`: the call itself throws.
 * - `later`: the call returns, and its promise rejects or its generator throws.
 * - `sent`: the error is sent, as by `reply.notFound()`, so no `catch` sees it.
 */
export type ThrowTiming = 'now' | 'later' | 'sent'

/** What is thrown. The three kinds with a `use` are resolved where the function is called. */
export type ThrowCause =
  | { kind: 'error'; error: KnownError }
  /** `function fail(error) { throw error }` */
  | { kind: 'argument'; use: ParameterUse }
  /** `function fail(Class) { throw new Class() }`, and the same with a function that makes the error. */
  | { kind: 'madeByArgument'; use: ParameterUse }
  /** `function run(work) { work() }`. It stands for what the callback throws with one timing. */
  | { kind: 'callback'; use: ParameterUse; callbackTiming: ThrowTiming }
  /** Something could not be read. */
  | { kind: 'warning'; warning: Warning }

/** One way in which running a function can fail. */
export interface PossibleThrow {
  cause: ThrowCause
  timing: ThrowTiming
  /** The handlers that an error from an argument must get past, once a caller has told which error it is. */
  handlers: CatchHandler[]
}

/** How an error leaves a function. A factory such as `notFound()` returns the error that its caller throws. */
export type ErrorExit = 'throws' | 'returns'

/** What is at hand while one function is read. */
export interface ThrowContext extends CallContext {
  /** The errors known so far to leave another function. If more turn up, the function that asked is read again. */
  errorsLeaving(code: Node, exit: ErrorExit, thisClass?: ClassLikeDeclaration): PossibleThrow[]
}

export function isParameterUse(value: ErrorStatus | ErrorDetails): value is ParameterUse {
  return typeof value === 'object' && 'parameter' in value
}

export function errorCause(error: KnownError): ThrowCause {
  return { kind: 'error', error }
}

export function possibleThrow(cause: ThrowCause, timing: ThrowTiming = 'now'): PossibleThrow {
  return { cause, timing, handlers: [] }
}

/** The same error as the rejection of a promise. */
export function asRejection(thrown: PossibleThrow): PossibleThrow {
  return thrown.timing === 'now' ? { ...thrown, timing: 'later' } : thrown
}

/** Equal for throws that mean the same. The handlers come last, so the key without them is a prefix. */
export function throwKey({ cause, timing, handlers }: PossibleThrow): string {
  const handlerIds = new Set(handlers.map(({ body }) => nodeId(body)))
  return `${timing} ${causeKey(cause)} ${[...handlerIds].sort()}`
}

function causeKey(cause: ThrowCause): string {
  switch (cause.kind) {
    case 'error':
      return errorKey(cause.error)
    case 'warning':
      return cause.warning.place + cause.warning.problem
    case 'callback':
      return `${parameterKey(cause.use)} ${cause.callbackTiming}`
    default:
      return `${parameterKey(cause.use)} ${cause.kind}`
  }
}

function errorKey({ classes, status, details }: KnownError): string {
  const statusKey = isParameterUse(status) ? parameterKey(status) : status
  const detailsKey = isParameterUse(details) ? parameterKey(details) : details?.id
  return `${classes[0]?.key} ${statusKey} ${detailsKey}`
}

function parameterKey({ usedAt, member = '' }: ParameterUse): string {
  return `@${nodeId(usedAt)}.${member}`
}
