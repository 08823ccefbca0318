import { fieldMessage } from '../../rules/default-messages.js'
import { isAsync } from '../../schema/shape/reachable.js'
import type { Field, Literal, ObjectShape, Shape, UnionShape } from '../../schema/shape/shape.js'
import { discriminatorOf, flatMembers } from '../../schema/shape/union.js'
import { validityTest } from './check.js'
import { byKnownKeys, chooseMember, knownKeys, strayField } from './choose-member.js'
import { hasLateChecks, runLateChecks } from './late-checks.js'
import { hasType, ownIssues, noMember, type IssueMessage } from './own-issues.js'

export type ValuePath = (string | number)[]
type Data = Record<string, unknown>

export interface FoundIssue {
  path: ValuePath
  problem: IssueMessage
}

/** A value on which a schema library decides. The first of the shapes that accepts it stands. */
export interface LibraryValue {
  path: ValuePath
  shapes: Shape[]
  value: unknown
}

/** Each level that tries the quick test reads the invalid part once more, so only the top ones do. */
const quickLevels = 4

/** A walk through one value, which ends as soon as it has found enough. */
class Walk {
  readonly entries: (FoundIssue | LibraryValue)[] = []
  readonly #path: ValuePath = []
  #found = 0

  constructor(readonly limit: number) {}

  get isDone(): boolean {
    return this.#found >= this.limit
  }

  visit(shape: Shape, value: unknown): void {
    if (shape.kind === 'union') return this.#union(shape, value)
    if (shape.library) return this.#refer([shape], value)
    const before = this.#found
    for (const each of ownIssues(shape, value)) this.#report(each)
    if (typeof value === 'object' && hasType(shape, value)) this.#contents(shape, value as Data)
    const late = this.#found === before && !this.isDone && hasLateChecks(shape) && runLateChecks(shape, value)
    if (late) this.#report(late)
  }

  #contents(shape: Shape, value: object): void {
    if (shape.kind === 'object') return this.#object(shape, value as Data)
    if (shape.kind !== 'array' && shape.kind !== 'tuple') return
    const items = value as unknown[]
    const isFine = shape.kind === 'array' ? this.#quickTest(shape.items) : undefined
    for (let index = 0; index < items.length && !this.isDone; index++) {
      const item = shape.kind === 'array' ? shape.items : (shape.items[index] ?? shape.rest)
      if (item && !isFine?.(items[index])) this.#enter(index, item, items[index])
    }
  }

  /** Most of an invalid value is valid, and the generated check passes over that far sooner than this walk. */
  #quickTest(shape: Shape): ((value: unknown) => boolean) | undefined {
    return this.#path.length < quickLevels && !isAsync(shape) ? validityTest(shape) : undefined
  }

  #report(found: IssueMessage, ...below: ValuePath): void {
    if (this.isDone) return
    this.#found++
    this.entries.push({ path: [...this.#path, ...below], problem: found })
  }

  #refer(shapes: Shape[], value: unknown): void {
    this.entries.push({ path: [...this.#path], shapes, value })
  }

  #enter(key: string | number, shape: Shape, value: unknown): void {
    if (this.isDone) return
    this.#path.push(key)
    this.visit(shape, value)
    this.#path.pop()
  }

  #object({ fields, withheld, rest, keyPattern, closed }: ObjectShape, data: Data): void {
    for (const { name, shape, absent } of fields) {
      if (!Object.hasOwn(data, name)) {
        if (absent === 'required') this.#report(fieldMessage('required'), name)
        else if (hasLibraryDefault(shape, absent)) this.#enter(name, shape, undefined)
      } else if (shape.kind === 'array' || !this.#quickTest(shape)?.(data[name])) {
        this.#enter(name, shape, data[name])
      }
    }
    if (!rest && !closed) return
    const pattern = keyPattern ? new RegExp(keyPattern, 'u') : undefined
    for (const key of Object.keys(data)) {
      if (this.isDone) return
      if (fields.some(({ name }) => name === key)) continue
      const isOpen = !withheld?.some(({ name }) => name === key) && (pattern?.test(key) ?? true)
      if (rest && isOpen) this.#enter(key, rest, data[key])
      else if (closed) this.#report(fieldMessage('unknownField'), key)
    }
  }

  #union(shape: UnionShape, value: unknown): void {
    const referred = externalMembers(shape, value)
    if (referred.length > 0) return this.#refer(referred, value)
    const candidates = flatMembers(shape).filter((member) => !member.library && hasType(member, value))
    const isNoLiteral = (member: Shape): boolean =>
      member.kind === 'enum' && !member.values.includes(value as Literal)
    if (candidates.every(isNoLiteral)) return this.#report(noMember(shape, value))
    if (candidates.length === 1) return this.visit(candidates[0]!, value)
    const discriminator = discriminatorOf(candidates)
    if (discriminator) {
      const { name, members } = discriminator
      const member = members.get((value as Data)[name] as Literal)
      if (member) return this.visit(member, value)
      if (!Object.hasOwn(value as Data, name)) return this.#report(fieldMessage('required'), name)
      return this.#report(fieldMessage('oneOf', { domain: [...members.keys()] }), name)
    }
    this.#untagged(shape, candidates, value)
  }

  #untagged(shape: UnionShape, candidates: Shape[], value: unknown): void {
    const chosen = chooseMember(shape, value)
    // The member has no finding, but it may hold values for a schema library.
    if (chosen) return this.limit > 1 && isAsync(chosen) ? this.visit(chosen, value) : undefined
    if (this.limit === 1) return this.#report(fieldMessage('union'))
    const before = this.#found
    const [best, second] = byKnownKeys(candidates, value)
    if (knownKeys(best!, value) > knownKeys(second!, value)) this.visit(best!, value)
    const stray = this.#found === before && strayField(shape, value)
    if (stray) this.#enter(stray.name, stray.shape, (value as Data)[stray.name])
    if (this.#found === before) this.#report(fieldMessage('union'))
  }
}

/** The document shows one value, but the library may compute or transform it for each request. */
function hasLibraryDefault(shape: Shape, absent: Field['absent']): boolean {
  if (typeof absent === 'string' || !('value' in absent) || absent.value !== shape.notes?.default)
    return false
  return flatMembers(shape).every(({ library }) => library)
}

/** The members whose libraries must be asked, likeliest first. There are none if a member of our own is likelier. */
function externalMembers(union: UnionShape, value: unknown): Shape[] {
  const members = flatMembers(union)
  const externals = members.filter(({ library }) => library)
  if (externals.length === 0) return []
  const typed = byKnownKeys(
    externals.filter((member) => hasType(member, value)),
    value,
  )
  const own = chooseMember(union, value)
  const [likeliest] = own
    ? [own]
    : byKnownKeys(
        members.filter((member) => !member.library && hasType(member, value)),
        value,
      )
  const lead = likeliest && typed[0] ? knownKeys(likeliest, value) - knownKeys(typed[0], value) : 1
  const isOwn = likeliest && (own ? lead >= 0 : lead > 0)
  if (isOwn) return []
  const ranked = [...typed, ...externals]
  return ranked.filter(
    (member, index) => ranked.findIndex((each) => each.library === member.library) === index,
  )
}

/** Why a value does not fit its shape, in field order: at most `limit` findings, and what libraries must decide. */
export function explain(shape: Shape, value: unknown, limit: number): (FoundIssue | LibraryValue)[] {
  const walk = new Walk(limit)
  walk.visit(shape, value)
  return walk.entries
}

export function isFoundIssue(entry: FoundIssue | LibraryValue): entry is FoundIssue {
  return 'problem' in entry
}
