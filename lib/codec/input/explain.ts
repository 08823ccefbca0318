import { fieldMessage } from '../../rules/default-messages.js'
import type { Container } from '../../schema/shape/follow-value.js'
import { isAsync } from '../../schema/shape/reachable.js'
import type {
  ArrayShape,
  Field,
  Literal,
  ObjectShape,
  Shape,
  TupleShape,
  UnionShape,
} from '../../schema/shape/shape.js'
import { type Discriminator, discriminatorOf, flatMembers } from '../../schema/shape/union.js'
import { validityTest } from './check.js'
import { candidatesFor, chooseMember, findInvalidDroppedKey } from './choose-member.js'
import type { FoundIssue, IssueMessage, IssuePath } from './issues.js'
import { keyScore, sortByKeyScore } from './key-score.js'
import { hasLateChecks, runLateChecks } from './late-checks.js'
import { libraryMembersFor } from './library-members.js'
import { hasType, noMemberMessage, ownIssues } from './own-issues.js'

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

  constructor(readonly limit: number) {}

  get isDone(): boolean {
    return this.#issueCount >= this.limit
  }

  visit(shape: Shape, value: unknown): void {
    if (shape.kind === 'union') return this.#visitUnion(shape, value)
    if (shape.library) return this.#leaveToLibraries([shape], value)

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

  #visitOtherKeys({ fields, withheld, rest, keyPattern, closed }: ObjectShape, object: Container): void {
    const pattern = keyPattern ? new RegExp(keyPattern, 'u') : undefined
    for (const key of Object.keys(object)) {
      if (this.isDone) return
      if (fields.some(({ name }) => name === key)) continue
      const isWithheld = withheld?.some(({ name }) => name === key)
      const matchesPattern = !pattern || pattern.test(key)
      if (rest && matchesPattern && !isWithheld) this.#enter(key, rest, object[key])
      else if (closed) this.#report(fieldMessage('unknownField'), key)
    }
  }

  /** The issues of a union are those of the member that the client seems to have meant. */
  #visitUnion(union: UnionShape, value: unknown): void {
    const libraryMembers = libraryMembersFor(union, value)
    if (libraryMembers.length > 0) return this.#leaveToLibraries(libraryMembers, value)

    const candidates = candidatesFor(union, value)
    const suitsNoMember = candidates.every((member) => isEnumWithout(member, value))
    if (suitsNoMember) return this.#report(noMemberMessage(union, value))
    if (candidates.length === 1) return this.visit(candidates[0]!, value)

    const discriminator = discriminatorOf(candidates)
    if (discriminator) return this.#visitByTag(discriminator, value as Container)
    this.#visitUntagged(union, candidates, value)
  }

  #visitByTag({ name, members }: Discriminator, object: Container): void {
    const member = members.get(object[name] as Literal)
    if (member) return this.visit(member, object)
    if (!Object.hasOwn(object, name)) return this.#report(fieldMessage('required'), name)
    this.#report(fieldMessage('oneOf', { domain: [...members.keys()] }), name)
  }

  #visitUntagged(union: UnionShape, candidates: Shape[], value: unknown): void {
    const chosen = chooseMember(union, value)
    if (chosen) {
      // The value is valid as this member, but it may have parts that a schema library has yet to validate.
      if (this.limit > 1 && isAsync(chosen)) this.visit(chosen, value)
      return
    }
    if (this.limit === 1) return this.#report(fieldMessage('union'))

    // Three ways to explain it, from the most helpful on. The first that gives an issue ends it.
    const countBefore = this.#issueCount
    const [best, second] = sortByKeyScore(candidates, value)
    const hasClearFavourite = keyScore(best!, value) > keyScore(second!, value)
    if (hasClearFavourite) this.visit(best!, value)
    if (this.#issueCount > countBefore) return

    const invalidKey = findInvalidDroppedKey(union, value)
    if (invalidKey) this.#enter(invalidKey.name, invalidKey.shape, (value as Container)[invalidKey.name])
    if (this.#issueCount > countBefore) return

    this.#report(fieldMessage('union'))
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
    this.#path.push(key)
    this.visit(shape, value)
    this.#path.pop()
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

function isEnumWithout(member: Shape, value: unknown): boolean {
  return member.kind === 'enum' && !member.values.includes(value as Literal)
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
