import { Memo } from '../../../graph/memo.js'
import { onceForEach } from '../../../graph/once-for-each.js'
import { maxItemsOf } from '../../../rules/rule-cost.js'
import { type Container, shapeOfPart } from '../../../schema/shape/follow-value.js'
import { shapeOfKey } from '../../../schema/shape/key-shapes.js'
import type { ArrayShape, ObjectShape, Shape, TupleShape, UnionShape } from '../../../schema/shape/shape.js'
import { mayTake } from '../../../schema/shape/union-tags.js'
import { flatMembers, isScalar, jsonTypeOf } from '../../../schema/shape/union.js'
import type { Trial } from '../../choose-member.js'
import { validityTest } from '../check.js'
import { maxIssues } from '../issues.js'
import { hasLateChecks, runLateChecks } from '../late-checks.js'
import { hasType, ownIssues } from '../own-issues.js'
import type { LostKey } from './find-lost-key.js'
import { plainMembers, readUnion } from './read-union.js'

/** A null that the action gets for a missing key matters far less than a key that it does not get. */
const weightOfAddedNull = 2 ** -20

/** How well a request's value fits a shape. Each count covers all the parts of the value, at any depth. */
export class Fit implements Trial {
  /** The values under keys that the shape does not declare. */
  droppedCount = 0
  /** The missing keys that become null. */
  addedNullCount = 0
  literalHits = 0
  literalMisses = 0
  /** Set if the value only fails because this member of a union would lose that key. */
  lostKey: LostKey | undefined

  constructor(
    /** The values that have their declared type. */
    public matchCount: number,
    /** Counting stops soon after `maxIssues`. */
    public issueCount: number,
  ) {}

  get fits(): boolean {
    return this.issueCount === 0
  }

  get isUnchanged(): boolean {
    return this.droppedCount === 0 && this.addedNullCount === 0
  }

  get score(): number {
    if (!this.fits) return this.matchCount - this.issueCount
    return -this.droppedCount - this.addedNullCount * weightOfAddedNull
  }

  add(part: Fit): void {
    this.matchCount += part.matchCount
    this.issueCount += part.issueCount
    this.droppedCount += part.droppedCount
    this.addedNullCount += part.addedNullCount
    this.literalHits += part.literalHits
    this.literalMisses += part.literalMisses
  }

  withLostKey(lostKey: LostKey): Fit {
    const fit = new Fit(this.matchCount, 1)
    fit.literalHits = this.literalHits
    fit.lostKey = lostKey
    return fit
  }
}

const valid = new Fit(1, 0)
const breaksRule = new Fit(1, 1)
const wrongType = new Fit(0, 1)
const literalHit = Object.assign(new Fit(1, 0), { literalHits: 1 })
const literalMiss = Object.assign(new Fit(0, 1), { literalMisses: 1 })

const fits = new Memo<Fit>()

/**
 * Gives the same verdict as the generated check, with the counts that tell the members of a union apart.
 * Each object or list is measured once for each shape. What a schema library must validate counts as valid.
 */
export function measureFit(shape: Shape, value: unknown): Fit {
  if (typeof value !== 'object' || !isWorthKeeping(shape)) return measureAnew(shape, value)
  return fits.recall(shape, value, () => measureAnew(shape, value))
}

/** An object with only scalar fields is measured sooner than it is looked up. A union keeps its own choices. */
const isWorthKeeping = onceForEach((shape: Shape): boolean => {
  if (shape.kind !== 'object') return shape.kind === 'array' || shape.kind === 'tuple'
  if (shape.rest || hasLateChecks(shape)) return true
  return !shape.fields.every((field) => isScalar(field.shape))
})

/** `measureFit` for a caller that keeps the result itself. The parts of the value are still measured once. */
export function measureAnew(shape: Shape, value: unknown): Fit {
  if (typeof value !== 'object' || value === null) return fitAsWhole(shape, value)
  if (shape.library) return valid
  switch (shape.kind) {
    case 'union':
      return fitOfUnion(shape, value)
    case 'object':
    case 'array':
    case 'tuple':
      return hasType(shape, value) ? fitOfContainer(shape, value as Container) : wrongType
    default:
      return fitAsWhole(shape, value)
  }
}

function fitAsWhole(shape: Shape, value: unknown): Fit {
  const isValid = validityTest(shape)(value)
  if (hasOnlyLiterals(shape)) return isValid ? literalHit : literalMiss
  if (isValid) return valid
  return mayTake(shape, value) ? breaksRule : wrongType
}

const hasOnlyLiterals = onceForEach((shape: Shape) => {
  const members = flatMembers(shape)
  const isLiteral = (member: Shape): boolean => member.kind === 'enum' || 'template' in member
  return members.length > 0 && members.every(isLiteral)
})

const hasLibraryMember = onceForEach((union: UnionShape) => flatMembers(union).some(({ library }) => library))

function fitOfUnion(union: UnionShape, value: object): Fit {
  if (hasLibraryMember(union)) return valid
  const members = plainMembers(union, jsonTypeOf(value))
  if (members.length === 1) return measureFit(members[0]!, value)
  return readUnion(union, value)?.trial ?? wrongType
}

function fitOfContainer(shape: ObjectShape | ArrayShape | TupleShape, value: Container): Fit {
  const mayHaveOwnIssues = shape.rules !== undefined || shape.kind === 'tuple'
  const fit = new Fit(1, mayHaveOwnIssues ? ownIssues(shape, value).length : 0)
  if (shape.kind === 'object') addKeys(fit, shape, value)
  else addItems(fit, shape, value as unknown as unknown[])
  if (fit.fits && hasLateChecks(shape) && runLateChecks(shape, value)) fit.issueCount++
  return fit
}

function addItems(fit: Fit, list: ArrayShape | TupleShape, items: unknown[]): void {
  if (list.kind === 'array' && items.length > maxItemsOf(list.rules)) return
  for (let index = 0; index < items.length && fit.issueCount <= maxIssues; index++) {
    const shape = shapeOfPart(list, index)
    // A tuple that is too long has an issue of its own.
    if (!shape) return
    fit.add(measureFit(shape, items[index]))
  }
}

function addKeys(fit: Fit, shape: ObjectShape, object: Container): void {
  for (const { name, absent } of shape.fields) {
    if (Object.hasOwn(object, name) && object[name] !== undefined) continue
    if (absent === 'required') fit.issueCount++
    if (absent === 'null') fit.addedNullCount++
  }
  for (const key of Object.keys(object)) {
    if (fit.issueCount > maxIssues) return
    if (object[key] === undefined) continue
    const part = shapeOfKey(shape, key)
    if (part) fit.add(measureFit(part, object[key]))
    else if (shape.closed) fit.issueCount++
    else fit.droppedCount += countValues(object[key])
  }
}

const valueCounts = new Memo<number>()

/** A value and all its parts. To drop a whole object is worse than to drop two undeclared keys inside it. */
function countValues(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 1
  return valueCounts.recall(countValues, value, () =>
    Object.values(value).reduce((sum: number, part) => sum + countValues(part), 1),
  )
}
