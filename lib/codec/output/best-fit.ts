import { isDeepStrictEqual } from 'node:util'
import type { Container } from '../../schema/shape/follow-value.js'
import type { Shape } from '../../schema/shape/shape.js'
import { throwMismatch, TypeMismatch } from './type-mismatch.js'
import { addedNulls } from './write-scalars.js'

/** One member of a union, with the generated function that writes a value as that member or throws a `TypeMismatch`. */
export interface MemberWriter {
  shape: Shape
  write(value: unknown): string
}

/**
 * Which member a value is written as, if it fits several. `first`: the first in the list. `fullest`: the one that keeps
 * most of the value. `only`: all of them must write the same, or it is a `TypeMismatch`.
 */
export type MemberChoice = 'first' | 'fullest' | 'only'

/**
 * What the unions inside the outermost one have written, by union and value. Each member of an outer union writes the
 * same inner values again, which would take exponential time in a recursive type. Undefined outside any union.
 */
let writtenByUnion: Map<object, Map<unknown, { text: string; nullCount: number }>> | undefined

/** Whether the value that is being written is only tried as one member of a union. */
export function isTryingMembers(): boolean {
  return writtenByUnion !== undefined
}

/**
 * Writes a value as one member of a union that has no discriminator.
 * `union` is any object that stands for that union.
 */
export function writeBestFit(
  union: object,
  writers: MemberWriter[],
  choice: MemberChoice,
  value: Container,
): string {
  if (writtenByUnion) return writeOnce(union, writers, choice, value)
  writtenByUnion = new Map()
  try {
    return writeChosen(writers, choice, value)
  } finally {
    writtenByUnion = undefined
  }
}

function writeOnce(union: object, writers: MemberWriter[], choice: MemberChoice, value: Container): string {
  if (!writtenByUnion!.has(union)) writtenByUnion!.set(union, new Map())
  const written = writtenByUnion!.get(union)!
  const earlier = written.get(value)
  if (earlier) {
    addedNulls.count += earlier.nullCount
    return earlier.text
  }
  const nullsBefore = addedNulls.count
  const text = writeChosen(writers, choice, value)
  written.set(value, { text, nullCount: addedNulls.count - nullsBefore })
  return text
}

function writeChosen(writers: MemberWriter[], choice: MemberChoice, value: Container): string {
  if (choice === 'first') return writeFirst(writers, value)
  const ranked = writers.toSorted((a, b) => countPresentFields(b, value) - countPresentFields(a, value))
  return writeFullest(ranked, choice, value)
}

function writeFirst(writers: MemberWriter[], value: Container): string {
  const nullsBefore = addedNulls.count
  let firstMismatch: TypeMismatch | undefined
  for (const writer of writers) {
    addedNulls.count = nullsBefore
    const text = tryToWrite(writer, value)
    if (typeof text === 'string') return text
    firstMismatch ??= text
  }
  throw firstMismatch
}

/**
 * `ranked` has the members that know most of the value's fields first.
 * Of the texts that they write, the fullest counts.
 */
function writeFullest(ranked: MemberWriter[], choice: 'fullest' | 'only', value: Container): string {
  const nullsBefore = addedNulls.count
  let firstFit: MemberWriter | undefined
  let firstMismatch: TypeMismatch | undefined
  let bestText = ''
  let bestNullCount = Infinity

  for (const writer of ranked) {
    if (firstFit && choice === 'fullest' && !mayKeepMore(writer, firstFit, value)) continue
    addedNulls.count = nullsBefore
    const text = tryToWrite(writer, value)
    if (typeof text !== 'string') {
      firstMismatch ??= text
      continue
    }
    if (firstFit && choice === 'only') expectSameJson(bestText, text, value)
    firstFit ??= writer
    if (!isFuller(text, addedNulls.count, bestText, bestNullCount)) continue
    bestText = text
    bestNullCount = addedNulls.count
  }
  if (!firstFit) throw firstMismatch
  addedNulls.count = bestNullCount
  return bestText
}

function tryToWrite(writer: MemberWriter, value: Container): string | TypeMismatch {
  try {
    return writer.write(value)
  } catch (error) {
    if (error instanceof TypeMismatch) return error
    throw error
  }
}

/** A longer text keeps more of the value, unless it is only longer by a null that stands for a missing field. */
function isFuller(text: string, nullCount: number, otherText: string, otherNullCount: number): boolean {
  if (nullCount !== otherNullCount) return nullCount < otherNullCount
  return text.length > otherText.length
}

function countPresentFields({ shape }: MemberWriter, value: Container): number {
  if (shape.kind !== 'object') return 0
  return shape.fields.filter(({ name }) => value?.[name] !== undefined).length
}

/**
 * Whether a later member is worth trying once the value is known to fit `firstFit`. A record would send every key, so
 * it does not get a value that fits an object with required fields: a `User | Record<string, string>` that is a `User`
 * must still lose its password.
 */
function mayKeepMore(later: MemberWriter, firstFit: MemberWriter, value: Container): boolean {
  const { shape } = firstFit
  if (shape.kind === 'toJSON') return false
  if (countPresentFields(later, value) === countPresentFields(firstFit, value)) return true
  if (shape.kind !== 'object') return false
  if (shape.fields.some(({ absent }) => absent === 'required')) return false
  return later.shape.kind === 'object' && later.shape.rest !== undefined
}

/** The same fields in another order count as the same JSON. */
function expectSameJson(one: string, other: string, value: unknown): void {
  if (one === other) return
  const isReordered = one.length === other.length && isDeepStrictEqual(JSON.parse(one), JSON.parse(other))
  if (!isReordered) throwMismatch('only one of the shapes that the action returns', value)
}
