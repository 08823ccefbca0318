import type { ClassLikeDeclaration, Node, ParameterDeclaration, VariableDeclaration } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { Warning } from '../../diagnostics/warnings.js'
import type { Reflector } from '../checker/reflector.js'

/** Something that only a function's caller knows: an argument, or one member of it. */
export interface Slot {
  parameter: ParameterDeclaration
  member?: string
  /** Where it is read. Its type there has to do if no caller is known. */
  use: Node
}

/** A class of errors. Only one of the app's own has a `declaration`. */
export interface ErrorClass {
  key: string
  name: string
  declaration?: ClassLikeDeclaration | VariableDeclaration
}

export interface Thrown {
  /** Its class and that one's bases, nearest first. */
  classes: ErrorClass[]
  status?: number | 'validation' | Slot
  details?: Type | Slot
}

/** Code that is handed an error, and may throw it again: a `catch` clause, or a function with it as a parameter. */
export interface Handler {
  variable: Node | undefined
  body: Node
}

/** `now` is thrown by the call itself, and `later` comes out of its promise or generator. No `catch` sees `sent`. */
export type Timing = 'now' | 'later' | 'sent'

export type Cause =
  | { kind: 'error'; error: Thrown }
  /** The argument is thrown, or for `makes`, what it gives as a class or a function. */
  | { kind: 'throws' | 'makes'; slot: Slot }
  /** The argument is called. This stands for those of its effects that have one timing. */
  | { kind: 'calls'; slot: Slot; of: Timing }
  | { kind: 'unread'; warning: Warning }

/** One way in which running a function can fail. */
export interface Effect {
  cause: Cause
  timing: Timing
  /** What a cause that is still a slot must get past, once it is known. */
  handlers: Handler[]
}

/** What is asked of a function: what it throws, or which errors it returns. */
export type Question = 'throws' | 'returns'

/** The reading of one function. */
export interface Scope {
  reflector: Reflector
  /** The class of `this`, where that is a subclass of the one that has the code. */
  self?: ClassLikeDeclaration | undefined
  /** What is known so far of another function. This one is read again when that grows. */
  ask(question: Question, code: Node, self?: ClassLikeDeclaration): Effect[]
}

export const isSlot = (value: unknown): value is Slot => typeof value === 'object' && 'parameter' in value!

export const effectOf = (cause: Cause, timing: Timing = 'now'): Effect => ({ cause, timing, handlers: [] })

const ids = new WeakMap<Node, number>()
let lastId = 0

export function idOf(node: Node): number {
  if (!ids.has(node)) ids.set(node, ++lastId)
  return ids.get(node)!
}

const slotKey = ({ use, member = '' }: Slot): string => `@${idOf(use)}.${member}`

function causeKey(cause: Cause): string {
  if (cause.kind === 'unread') return cause.warning.place + cause.warning.problem
  if (cause.kind !== 'error')
    return `${slotKey(cause.slot)} ${cause.kind === 'calls' ? cause.of : cause.kind}`
  const { classes, status, details } = cause.error
  return `${classes[0]?.key} ${isSlot(status) ? slotKey(status) : status} ${isSlot(details) ? slotKey(details) : details?.id}`
}

/** Equal for effects that mean the same. */
export function keyOf({ cause, timing, handlers }: Effect): string {
  const passed = [...new Set(handlers.map(({ body }) => idOf(body)))].sort()
  return `${timing} ${causeKey(cause)} ${passed}`
}
