import { type Container, memberFor, shapeOfPart } from '../../schema/shape/follow-value.js'
import { fieldOfKey } from '../../schema/shape/key-shapes.js'
import type { ObjectShape, Shape } from '../../schema/shape/shape.js'
import { validityTest } from './check.js'
import { explain } from './explain.js'
import { type IssuePath, maxIssues } from './issues.js'

/** Twice what an answer lists, since a schema may put up with some of them. */
export const issuesToKeep = 2 * maxIssues

/**
 * The start of a value whose type shows more issues than an answer can list, and undefined for any other value.
 * A schema library finds every issue, which takes Zod seconds for a megabyte of invalid items. Given this start, it
 * finds the same first issues at once.
 */
export function cutAfterIssues(type: Shape, value: unknown): unknown {
  if (!isContainer(value) || validityTest(type)(value)) return undefined
  const issues = explain(type, value, issuesToKeep)
  if (issues.length < issuesToKeep) return undefined
  return cutAfter(type, value, issues.at(-1)!.path)
}

/** Whether the part at `path` is the same in a value and in its start, so that an issue of one is an issue of both. */
export function isUncut(path: IssuePath, start: unknown, value: unknown): boolean {
  const partOf = (whole: unknown): unknown =>
    path.reduce((parent, step) => (isContainer(parent) ? parent[step] : undefined), whole)
  return partOf(start) === partOf(value)
}

function isContainer(value: unknown): value is Container {
  return typeof value === 'object' && value !== null
}

/** A copy without the items and the record's entries that come after `path`. */
function cutAfter(type: Shape | undefined, value: unknown, [step, ...rest]: IssuePath): unknown {
  const shape = type && memberFor(type, value)
  if (!shape || !isContainer(value) || step === undefined) return value
  const cutPart = (): unknown => cutAfter(shapeOfPart(shape, step), value[step], rest)
  if (Array.isArray(value)) return [...value.slice(0, step as number), cutPart()]
  if (shape.kind !== 'object') return value

  const entries: [string, unknown][] = []
  let isPastPath = false
  for (const key of keysInOrderOfWalk(shape, value)) {
    if (isPastPath && !fieldOfKey(shape, key)) break
    const isSent = Object.hasOwn(value, key)
    if (key === step) {
      isPastPath = true
      if (isSent) entries.push([key, cutPart()])
    } else if (isSent) entries.push([key, isPastPath ? emptied(value[key]) : value[key]])
  }
  return Object.fromEntries(entries)
}

function keysInOrderOfWalk(shape: ObjectShape, object: Container): string[] {
  const others = Object.keys(object).filter((key) => !fieldOfKey(shape, key))
  return [...shape.fields.map(({ name }) => name), ...others]
}

/** A later field keeps a scalar, which may be a union's tag. */
function emptied(value: unknown): unknown {
  if (!isContainer(value) || value instanceof Blob) return value
  return Array.isArray(value) ? [] : null
}
