import type { ClassLikeDeclaration, Node, ParameterDeclaration, VariableDeclaration } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { Warning } from '../../diagnostics/warnings.js'
import type { Reflector } from '../checker/reflector.js'

/** Something that only a function's caller knows: an argument, or one member of it. */
export interface ParameterUse {
  parameter: ParameterDeclaration
  member?: string
  /** Where it is read. Its type there has to do if no caller is known. */
  usedAt: Node
}

/** A class of errors. Only one of the app's own has a `declaration`. */
export interface ErrorClass {
  key: string
  name: string
  declaration?: ClassLikeDeclaration | VariableDeclaration
}

export interface KnownError {
  /** Its class and that one's bases, nearest first. */
  classes: ErrorClass[]
  status?: number | 'validation' | ParameterUse
  details?: Type | ParameterUse
}

/** Code that is handed an error, and may throw it again: a `catch` clause, or a function with it as a parameter. */
export interface CatchHandler {
  variable: Node | undefined
  body: Node
}

/** `now` is thrown by the call itself, and `later` comes out of its promise or generator. No `catch` sees `sent`. */
export type ThrowTiming = 'now' | 'later' | 'sent'

export type ThrowCause =
  | { kind: 'error'; error: KnownError }
  /** The argument is thrown, or for `makes`, what it gives as a class or a function. */
  | { kind: 'throws' | 'makes'; slot: ParameterUse }
  /** The argument is called. This stands for those of its effects that have one timing. */
  | { kind: 'calls'; slot: ParameterUse; of: ThrowTiming }
  | { kind: 'unread'; warning: Warning }

/** One way in which running a function can fail. */
export interface PossibleThrow {
  cause: ThrowCause
  timing: ThrowTiming
  /** What a cause that is still a slot must get past, once it is known. */
  handlers: CatchHandler[]
}

/** What is asked of a function: what it throws, or which errors it returns. */
export type ErrorExit = 'throws' | 'returns'

/** The reading of one function. */
export interface ThrowContext {
  reflector: Reflector
  /** The class of `this`, where that is a subclass of the one that has the code. */
  thisClass?: ClassLikeDeclaration | undefined
  /** What is known so far of another function. This one is read again when that grows. */
  ask(question: ErrorExit, code: Node, self?: ClassLikeDeclaration): PossibleThrow[]
}

export const isParameterUse = (value: unknown): value is ParameterUse =>
  typeof value === 'object' && 'parameter' in value!

export const possibleThrow = (cause: ThrowCause, timing: ThrowTiming = 'now'): PossibleThrow => ({
  cause,
  timing,
  handlers: [],
})

const ids = new WeakMap<Node, number>()
let lastId = 0

export function idOf(node: Node): number {
  if (!ids.has(node)) ids.set(node, ++lastId)
  return ids.get(node)!
}

const slotKey = ({ usedAt: use, member = '' }: ParameterUse): string => `@${idOf(use)}.${member}`

function causeKey(cause: ThrowCause): string {
  if (cause.kind === 'unread') return cause.warning.place + cause.warning.problem
  if (cause.kind !== 'error')
    return `${slotKey(cause.slot)} ${cause.kind === 'calls' ? cause.of : cause.kind}`
  const { classes, status, details } = cause.error
  return `${classes[0]?.key} ${isParameterUse(status) ? slotKey(status) : status} ${isParameterUse(details) ? slotKey(details) : details?.id}`
}

/** Equal for effects that mean the same. */
export function keyOf({ cause, timing, handlers }: PossibleThrow): string {
  const passed = [...new Set(handlers.map(({ body }) => idOf(body)))].sort()
  return `${timing} ${causeKey(cause)} ${passed}`
}
