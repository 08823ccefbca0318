import { isPlainObject } from '../../rules/is-plain-object.js'
import { PairMap } from '../graph/pair-map.js'
import { type AllOf, Goal, Solver } from '../graph/solver.js'
import type { ApiDocument } from './api-document.js'
import { canonicalJson, type JsonObject, keysOfBoth, ownValue } from './json.js'
import { annotations, holdsSchemas, holdsSchemasByName } from './keywords.js'

/** How a value is read. In `data`, such as a default, a `$ref` is a key like any other. */
type Reading = 'schema' | 'schemasByName' | 'data' | 'set' | 'other'

const readings = new Map<string, Reading>([
  ['const', 'data'],
  ['default', 'data'],
  ['enum', 'set'],
  ['required', 'set'],
  ['type', 'set'],
  ...[...holdsSchemas].map((keyword) => [keyword, 'schema'] as const),
  ...[...holdsSchemasByName].map((keyword) => [keyword, 'schemasByName'] as const),
])

type Inner = [left: unknown, right: unknown, reading: Reading]

/** The most pairs of schemas to compare. Only unions of many lookalike types come near it. */
export function workLimit(one: ApiDocument, other: ApiDocument): number {
  return 100_000 + 10 * (one.size + other.size)
}

/** Whether two documents write the same at some place, apart from annotations and from where `$ref`s stand. */
export class Sameness {
  readonly #solver: Solver<'differs'>
  readonly #goals = new Map<Reading, PairMap<unknown, Goal<'differs'>>>()

  constructor(
    readonly left: ApiDocument,
    readonly right: ApiDocument,
  ) {
    this.#solver = new Solver(() => workLimit(left, right), 'differs')
  }

  isSameSchema(left: unknown, right: unknown): boolean {
    return this.#solver.holds(this.#goal([left, right, 'schema']))
  }

  /** For what is no schema, such as the value of an extension. */
  isSameValue(left: unknown, right: unknown): boolean {
    return this.#solver.holds(this.#goal([left, right, 'other']))
  }

  #goal([writtenLeft, writtenRight, reading]: Inner): Goal<'differs'> {
    const left = reading === 'schema' ? this.left.skipReferences(writtenLeft) : writtenLeft
    const right = reading === 'schema' ? this.right.skipReferences(writtenRight) : writtenRight
    if (!this.#goals.has(reading)) this.#goals.set(reading, new PairMap())
    const makeGoal = (): Goal<'differs'> => new Goal(() => this.#plan(left, right, reading))
    return this.#goals.get(reading)!.ensure(left, right, makeGoal)
  }

  #plan(left: unknown, right: unknown, reading: Reading): AllOf<'differs'> {
    const differs: AllOf<'differs'> = { reasons: ['differs'], needs: [] }
    const inner = this.#innerPairs(left, right, reading)
    if (!inner) return differs
    const needs = []
    for (const pair of inner) {
      if (hasParts(pair)) needs.push({ step: '', goal: this.#goal(pair) })
      else if (!isSameData(pair)) return differs
    }
    return { reasons: [], needs }
  }

  /** The parts that must be the same in their turn, or nothing if the two already differ. */
  #innerPairs(left: unknown, right: unknown, reading: Reading): Inner[] | undefined {
    if (Array.isArray(left) && Array.isArray(right)) {
      if (left.length !== right.length) return undefined
      return left.map((item, index) => [item, right[index], reading])
    }
    if (!isPlainObject(left) || !isPlainObject(right)) return left === right ? [] : undefined
    if (reading === 'schema' && namesInDiscriminator(left) !== namesInDiscriminator(right)) return undefined
    const keys = keysOfBoth(left, right).filter((key) => reading !== 'schema' || !annotations.has(key))
    return keys.map((key) => {
      const pair: Inner = [ownValue(left, key), ownValue(right, key), readingOf(key, reading)]
      return key === '$ref' ? this.#targets(pair, reading) : pair
    })
  }

  /** A reference that leads nowhere can only be compared as it is written. */
  #targets(refs: Inner, reading: Reading): Inner {
    const [leftRef, rightRef] = refs
    if (typeof leftRef !== 'string' || typeof rightRef !== 'string') return refs
    const left = this.left.findTarget(leftRef)
    const right = this.right.findTarget(rightRef)
    if (left === undefined && right === undefined) return refs
    return [left, right, leftRef.startsWith('#/components/schemas/') ? 'schema' : reading]
  }
}

function readingOf(key: string, parent: Reading): Reading {
  if (parent === 'schema') return readings.get(key) ?? 'other'
  return parent === 'schemasByName' || key === 'schema' ? 'schema' : 'other'
}

function hasParts([left, right, reading]: Inner): boolean {
  if (reading === 'data' || reading === 'set') return false
  return typeof left === 'object' && typeof right === 'object'
}

function isSameData([left, right, reading]: Inner): boolean {
  if (left === right) return true
  if (typeof left !== typeof right) return false
  if (reading === 'set' && Array.isArray(left) && Array.isArray(right))
    return left.map(canonicalJson).sort().join() === right.map(canonicalJson).sort().join()
  return canonicalJson(left) === canonicalJson(right)
}

/** Under a discriminator, the names of the members' components may be values on the wire. */
export function namesInDiscriminator({ discriminator, oneOf, anyOf }: JsonObject): string | undefined {
  if (discriminator === undefined) return undefined
  const members = [oneOf, anyOf].flat().filter(isPlainObject)
  return members.map(({ $ref }) => $ref).join()
}
