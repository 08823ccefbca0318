import { isDeepStrictEqual } from 'node:util'
import type { Shape } from '../../schema/shape/shape.js'
import { TypeMismatch, throwMismatch } from './type-mismatch.js'
import { standIns } from './write-scalars.js'

type Data = Record<string, unknown>

export interface Attempt {
  shape: Shape
  write(value: unknown): string
}

/** Which of the members that fit is written: the first, the one that keeps most, or the only one. */
export type MemberChoice = 'first' | 'fullest' | 'only'

function knownKeys({ shape }: Attempt, value: Data): number {
  return shape.kind === 'object' ? shape.fields.filter(({ name }) => value?.[name] !== undefined).length : 0
}

/** The same fields in another order are the same answer. */
function isSameAnswer(one: string, other: string): boolean {
  return (
    one === other || (one.length === other.length && isDeepStrictEqual(JSON.parse(one), JSON.parse(other)))
  )
}

/** A record does not outbid an object that the value is known to be by its required fields, since it filters nothing. */
function mayKeepMore(rival: Attempt, leader: Attempt, value: Data): boolean {
  const { shape } = leader
  if (shape.kind === 'toJSON') return false
  if (knownKeys(rival, value) === knownKeys(leader, value)) return true
  const isVague = shape.kind === 'object' && shape.fields.every(({ absent }) => absent !== 'required')
  return isVague && rival.shape.kind === 'object' && rival.shape.rest !== undefined
}

function choose(attempts: Attempt[], choice: MemberChoice, value: Data): string {
  const ranked =
    choice === 'first' ? attempts : attempts.toSorted((a, b) => knownKeys(b, value) - knownKeys(a, value))
  let leader: Attempt | undefined
  let text = ''
  let fewest = Infinity
  const start = standIns.count
  let failure: unknown
  for (const attempt of ranked) {
    if (leader && choice === 'fullest' && !mayKeepMore(attempt, leader, value)) continue
    let written: string
    standIns.count = start
    try {
      written = attempt.write(value)
    } catch (error) {
      if (!(error instanceof TypeMismatch)) throw error
      failure ??= error
      continue
    }
    if (choice === 'first') return written
    if (leader && choice === 'only' && !isSameAnswer(text, written))
      throwMismatch('only one of the shapes that the action returns', value)
    leader ??= attempt
    // A text that is longer by a null which the value lacks keeps no more of it.
    if (standIns.count > fewest || (standIns.count === fewest && written.length <= text.length)) continue
    text = written
    fewest = standIns.count
  }
  if (!leader) throw failure
  standIns.count = fewest
  return text
}

/** What the unions inside the outermost one have written, by union and value. It keeps a recursive type linear. */
let written: Map<object, Map<unknown, { text: string; standIns: number }>> | undefined

/** Writes a value as one member of a union that has no tag. `union` identifies that union. */
export function writeBestFit(union: object, attempts: Attempt[], choice: MemberChoice, value: Data): string {
  if (!written) {
    written = new Map()
    try {
      return choose(attempts, choice, value)
    } finally {
      written = undefined
    }
  }
  if (!written.has(union)) written.set(union, new Map())
  const known = written.get(union)!
  const earlier = known.get(value)
  const start = standIns.count
  const text = earlier?.text ?? choose(attempts, choice, value)
  if (earlier) standIns.count += earlier.standIns
  else known.set(value, { text, standIns: standIns.count - start })
  return text
}
