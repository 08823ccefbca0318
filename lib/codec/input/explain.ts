import { fieldMessage } from '../../rules/default-messages.js'
import { maxItemsOf } from '../../rules/rule-cost.js'
import { type Container, shapesOfPart } from '../../schema/shape/follow-value.js'
import { fieldOfKey, restShapeOfKey } from '../../schema/shape/key-shapes.js'
import { isAsync } from '../../schema/shape/reachable.js'
import type {
  ArrayShape,
  Field,
  ObjectShape,
  Shape,
  TupleShape,
  UnionShape,
} from '../../schema/shape/shape.js'
import { mayTake, narrowByTags, tagsOf } from '../../schema/shape/union-tags.js'
import { flatMembers, jsonTypeOf, unionOf } from '../../schema/shape/union.js'
import type { Choice } from '../choose-member.js'
import { validityTest } from './check.js'
import type { FoundIssue, IssueMessage, IssuePath } from './issues.js'
import { hasLateChecks, runLateChecks } from './late-checks.js'
import { hasType, noMemberMessage, ownIssues } from './own-issues.js'
import type { LostKey } from './unions/find-lost-key.js'
import { findTagIssue } from './unions/find-tag-issue.js'
import { libraryMembersFor } from './unions/library-members.js'
import type { Fit } from './unions/measure-fit.js'
import { plainMembers, readUnion } from './unions/read-union.js'
import { scalarMessage } from './unions/scalar-message.js'

/** A value that a schema library has yet to validate. The first of the shapes whose library accepts it counts. */
export interface LibraryValue {
  path: IssuePath
  shapes: Shape[]
  value: unknown
}

/**
 * Why a value does not fit its shape: at most `limit` issues, in the order of the fields.
 * Among them, in their places, are the values that schema libraries must validate.
 */
export function explain(shape: Shape, value: unknown, limit: number): (FoundIssue | LibraryValue)[] {
  const walk = new IssueWalk(limit)
  walk.visit(shape, value)
  return walk.entries
}

export function isFoundIssue(entry: FoundIssue | LibraryValue): entry is FoundIssue {
  return 'message' in entry
}

/** Each level that runs the generated check reads the invalid part once more, so only this many from the top do. */
const quickTestLevels = 4

/** A walk through one value, which ends as soon as it has found `limit` issues. */
class IssueWalk {
  readonly entries: (FoundIssue | LibraryValue)[] = []
  /** The way from the root to the value that is being visited. */
  readonly #path: IssuePath = []
  #issueCount = 0
  /**
   * What the members of the unions around this place take here, as far as the value's tags allow those members.
   * With them, `{ id: true }` is told that `{ id: int } | { id: string }` takes an integer or a string.
   */
  #rivals: Shape[] = []

  constructor(readonly limit: number) {}

  get isDone(): boolean {
    return this.#issueCount >= this.limit
  }

  visit(shape: Shape, value: unknown): void {
    if (shape.kind === 'union') return this.#visitUnion(shape, value)
    if (shape.library) return this.#leaveToLibraries([shape], value)
    if (this.#rivals.length > 0 && !suits(shape, value)) return this.#reportNoMember(shape, value)

    const countBefore = this.#issueCount
    for (const message of ownIssues(shape, value)) this.#report(message)
    if (typeof value === 'object' && hasType(shape, value)) this.#visitParts(shape, value)
    const isValidSoFar = this.#issueCount === countBefore
    if (isValidSoFar) this.#runLateChecks(shape, value)
  }

  #runLateChecks(shape: Shape, value: unknown): void {
    if (this.isDone || !hasLateChecks(shape)) return
    const message = runLateChecks(shape, value)
    if (message) this.#report(message)
  }

  #visitParts(shape: Shape, value: unknown): void {
    if (shape.kind === 'object') this.#visitObject(shape, value as Container)
    else if (shape.kind === 'array') this.#visitArray(shape, value as unknown[])
    else if (shape.kind === 'tuple') this.#visitTuple(shape, value as unknown[])
  }

  #visitArray(shape: ArrayShape, items: unknown[]): void {
    if (items.length > maxItemsOf(shape.rules)) return
    const isValid = this.#quickTest(shape.items)
    for (let index = 0; index < items.length && !this.isDone; index++) {
      if (!isValid?.(items[index])) this.#enter(index, shape.items, items[index])
    }
  }

  #visitTuple(shape: TupleShape, items: unknown[]): void {
    for (let index = 0; index < items.length && !this.isDone; index++) {
      const itemShape = shape.items[index] ?? shape.rest
      if (itemShape) this.#enter(index, itemShape, items[index])
    }
  }

  #visitObject(shape: ObjectShape, object: Container): void {
    for (const field of shape.fields) {
      if (Object.hasOwn(object, field.name)) this.#visitField(field, object[field.name])
      else this.#visitMissingField(field)
    }
    if (shape.rest || shape.closed) this.#visitOtherKeys(shape, object)
  }

  #visitField({ name, shape }: Field, value: unknown): void {
    // The items of an array get the quick test one by one, so a test of the whole would read them twice.
    const isKnownToBeValid = shape.kind !== 'array' && this.#quickTest(shape)?.(value)
    if (!isKnownToBeValid) this.#enter(name, shape, value)
  }

  #visitMissingField(field: Field): void {
    if (field.absent === 'required') this.#report(fieldMessage('required'), field.name)
    else if (hasLibraryDefault(field)) this.#enter(field.name, field.shape, undefined)
  }

  #visitOtherKeys(shape: ObjectShape, object: Container): void {
    for (const key of Object.keys(object)) {
      if (this.isDone) return
      if (fieldOfKey(shape, key)) continue
      const rest = restShapeOfKey(shape, key)
      if (rest) this.#enter(key, rest, object[key])
      else if (shape.closed) this.#report(fieldMessage('unknownField'), key)
    }
  }

  /** The issues of a union are those of the member that came closest. */
  #visitUnion(union: UnionShape, value: unknown): void {
    const libraryMembers = libraryMembersFor(union, value)
    if (libraryMembers.length > 0) return this.#leaveToLibraries(libraryMembers, value)

    const members = plainMembers(union, jsonTypeOf(value))
    if (!members.some((member) => suits(member, value))) return this.#reportNoMember(union, value)
    if (members.length === 1) return this.visit(members[0]!, value)
    const [tagged] = tagsOf(members).discriminator ? narrowByTags(members, value, 'keys') : []
    if (tagged) return this.visit(tagged.member, value)

    const choice = readUnion(union, value)
    if (choice?.trial.fits) {
      // The value is valid as this member, but it may have parts that a schema library has yet to validate.
      if (isAsync(choice.member)) this.visit(choice.member, value)
      return
    }
    if (typeof value !== 'object') return this.#reportScalar(members, value)
    const tagIssue = findTagIssue(members, value as Container, choice?.member, this.#rivals)
    if (tagIssue) return this.#report(tagIssue.message, tagIssue.name)
    this.#visitClosest(choice!, members, value)
  }

  #reportScalar(members: Shape[], value: unknown): void {
    const closest = members.filter((member) => suits(member, value))
    const issues = closest.flatMap((member) => explain(member, value, 1)).filter(isFoundIssue)
    const others = members.filter((member) => !closest.includes(member))
    const literals = others.flatMap((member) => (member.kind === 'enum' ? member.values : []))
    this.#report(
      scalarMessage(
        issues.map(({ message }) => message),
        literals,
      ),
    )
  }

  #visitClosest({ member, trial }: Choice<Fit>, members: Shape[], value: unknown): void {
    if (trial.lostKey) return this.#visitLostKey(trial.lostKey, value)
    const outerRivals = this.#rivals
    const candidates = narrowByTags(members, value, 'keys').map((candidate) => candidate.member)
    this.#rivals = [...new Set([...outerRivals, ...candidates])]
    this.visit(member, value)
    this.#rivals = outerRivals
  }

  #visitLostKey({ path, expected }: LostKey, value: unknown): void {
    const countBefore = this.#issueCount
    const outerRivals = this.#rivals
    const sent = path.reduce((parent, key) => (parent as Container)[key], value)
    this.#rivals = []
    this.#path.push(...path)
    if (expected.length > 0) this.visit(unionOf(expected), sent)
    if (this.#issueCount === countBefore) this.#report(fieldMessage('unknownField'))
    this.#path.length -= path.length
    this.#rivals = outerRivals
  }

  /** For a value that has none of a shape's types or literals. */
  #reportNoMember(shape: Shape, value: unknown): void {
    const suitsRival = this.#rivals.some((rival) => suits(rival, value))
    const allowed = suitsRival ? shape : unionOf([shape, ...this.#rivals])
    this.#report(noMemberMessage(allowed, value))
  }

  /**
   * The generated check, where it may be used to skip a valid part.
   * Most of an invalid value is valid, and this walk is far slower.
   */
  #quickTest(shape: Shape): ((value: unknown) => boolean) | undefined {
    if (this.#path.length >= quickTestLevels) return undefined
    // The check would pass over the values that a schema library has to be given.
    if (isAsync(shape)) return undefined
    return validityTest(shape)
  }

  #enter(key: string | number, shape: Shape, value: unknown): void {
    if (this.isDone) return
    const outerRivals = this.#rivals
    if (outerRivals.length > 0) this.#rivals = shapesOfPart(outerRivals, key).flatMap(flatMembers)
    this.#path.push(key)
    this.visit(shape, value)
    this.#path.pop()
    this.#rivals = outerRivals
  }

  /** `below` leads from the visited value to the part that has the issue. */
  #report(message: IssueMessage, ...below: IssuePath): void {
    if (this.isDone) return
    this.#issueCount++
    this.entries.push({ path: [...this.#path, ...below], message })
  }

  #leaveToLibraries(shapes: Shape[], value: unknown): void {
    this.entries.push({ path: [...this.#path], shapes, value })
  }
}

/** Whether a value has the type of a shape that is no union, or is one of its literals. */
function suits(shape: Shape, value: unknown): boolean {
  return hasType(shape, value) && mayTake(shape, value)
}

/**
 * Whether a field's default is that of its schema, as in `z.string().default(randomUUID)`. The document shows one
 * value of it, but the library may compute or transform it for each request, so the library is given undefined.
 */
function hasLibraryDefault({ shape, absent }: Field): boolean {
  if (typeof absent === 'string' || !('value' in absent)) return false
  if (absent.value !== shape.notes?.default) return false
  return flatMembers(shape).every(({ library }) => library)
}
