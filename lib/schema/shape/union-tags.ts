import { onceForEach } from '../../graph/once-for-each.js'
import { fieldOfKey, shapeOfKey } from './key-shapes.js'
import type { Field, Literal, Shape } from './shape.js'
import { type Discriminator, discriminatorOf, flatMembers, jsonTypeOf, jsonTypes } from './union.js'

/**
 * A key whose literal values tell some members of a union from others, such as `action` in
 * `{ action: 'created' } | { action: 'created'; again: true } | { repo: string }`. Unlike a discriminator, it may be
 * shared, optional, or missing from some members. A value carries the tag if it has one of the literals there.
 */
export interface Tag {
  name: string
  literals: Set<unknown>
  /** The members whose field of this name has only literals. */
  owners: Set<Shape>
}

export interface UnionTags {
  discriminator: Discriminator | undefined
  /** The discriminator comes first, and then the tags that most members have. */
  tags: Tag[]
}

/** The tags of a union's members. The answer is kept for as long as the list lives. */
export const tagsOf = onceForEach((members: Shape[]): UnionTags => {
  const discriminator = discriminatorOf(members)
  const weightOf = (fields: Field[]): number =>
    fields[0]!.name === discriminator?.name ? members.length + 1 : fields.length
  const groups = literalFieldsByName(members).toSorted((a, b) => weightOf(b) - weightOf(a))
  const tags = groups.flatMap((fields) => tagOf(fields, members) ?? [])
  return { discriminator, tags }
})

function literalFieldsByName(members: Shape[]): Field[][] {
  const byName = new Map<string, Field[]>()
  for (const member of members) {
    if (member.kind !== 'object') continue
    for (const field of member.fields) {
      if (tagLiteralsOf(field.shape).length === 0) continue
      if (!byName.has(field.name)) byName.set(field.name, [])
      byName.get(field.name)!.push(field)
    }
  }
  return [...byName.values()]
}

/** `fields` are the members' fields of one name that hold only literals. */
function tagOf(fields: Field[], members: Shape[]): Tag | undefined {
  const literals = new Set(fields.flatMap(({ shape }) => tagLiteralsOf(shape)))
  const { name } = fields[0]!
  const literalFields = new Set<Field | undefined>(fields)
  const owners = members.filter(
    (member) => member.kind === 'object' && literalFields.has(fieldOfKey(member, name)),
  )
  const tag = { name, literals, owners: new Set(owners) }
  const doFieldsDiffer = fields.some(({ shape }) => tagLiteralsOf(shape).length < literals.size)
  if (doFieldsDiffer) return tag
  if (fields.length === members.length) return undefined
  // `sort?: 'asc' | 'desc'` is a setting of its member, and does not say which member is meant.
  const isSetting = literals.size > 1 && fields.every(({ absent }) => absent !== 'required')
  return isSetting ? undefined : tag
}

/** The literals of a shape that has nothing else but null, as `false | null` has. Any other shape gives none. */
export function tagLiteralsOf(shape: Shape): Literal[] {
  const members = flatMembers(shape).filter(({ kind }) => kind !== 'null')
  if (members.some(takesUnlistedValues)) return []
  if (!members.every((member) => member.kind === 'enum')) return []
  return members.flatMap(({ values }) => values)
}

function takesUnlistedValues({ library, encode }: Shape): boolean {
  return Boolean(library ?? encode)
}

/** Whether a value may be of a shape, going by its literals and its JSON types alone. */
export function mayTake(shape: Shape, value: unknown): boolean {
  return flatMembers(shape).some((member) => {
    if (takesUnlistedValues(member)) return true
    if (member.kind === 'enum') return member.values.includes(value as Literal)
    return jsonTypes(member).includes(jsonTypeOf(value))
  })
}

/** A member that the tags of a value leave in the running. */
export interface TaggedMember {
  member: Shape
  /** One bit for each carried tag that the member takes. An earlier tag has a higher bit. */
  tagBits: number
}

/** `fields`: a member takes a tag only as a named field. `keys`: its index signature may take it too. */
export type TagsTakenBy = 'fields' | 'keys'

/** As many as fit into `tagBits`. */
const mostCarriedTags = 30

/**
 * The members that a value may be, going by its tags. A member is out if another takes all the carried tags that it
 * takes, and one more. So `{ action: 'created', repo }` is never read as the member `{ repo }`.
 */
export function narrowByTags(members: Shape[], value: unknown, takenBy: TagsTakenBy): TaggedMember[] {
  const { discriminator, tags } = tagsOf(members)
  const object = value as Record<string, Literal>
  if (discriminator) {
    const member = discriminator.members.get(object[discriminator.name]!)
    return member ? [{ member, tagBits: 1 }] : []
  }
  const carried = tags.filter(({ name, literals }) => literals.has(object[name]))
  if (carried.length === 0) return withoutNarrowing(members)
  const takers = carried.map((tag) => takersOf(members, tag, object[tag.name]!)[takenBy])
  if (takers.length === 1) return takers[0]!
  return withMostTags(takers.slice(0, mostCarriedTags))
}

/** `takersByTag` has the members that take each carried tag. */
function withMostTags(takersByTag: Taker[][]): TaggedMember[] {
  const byIndex = new Map<number, Taker>()
  for (const [position, takers] of takersByTag.entries()) {
    const bit = 1 << (takersByTag.length - 1 - position)
    for (const { member, index } of takers) {
      if (!byIndex.has(index)) byIndex.set(index, { member, tagBits: 0, index })
      byIndex.get(index)!.tagBits |= bit
    }
  }
  const all = [...byIndex.values()]
  const allBits = [...new Set(all.map(({ tagBits }) => tagBits))]
  const isOutdone = (bits: number): boolean => allBits.some((more) => more !== bits && (more & bits) === bits)
  return all.filter(({ tagBits }) => !isOutdone(tagBits)).sort((a, b) => a.index - b.index)
}

/**
 * For a `member` that takes a value's tag only as any other text: the tag's owners that declare a key which it drops.
 * Beside `{ type: 'image'; url; alt }`, the member `{ type: string }` must not take an image by dropping its `alt`.
 */
export function bypassedOwners(members: Shape[], member: Shape, value: unknown): Shape[] {
  if (member.kind !== 'object') return []
  const object = value as Record<string, unknown>
  const notOwned = tagsOf(members).tags.filter(
    ({ name, literals, owners }) =>
      !owners.has(member) && literals.has(object[name]) && shapeOfKey(member, name),
  )
  if (notOwned.length === 0) return []
  const ownsTag = (other: Shape): boolean =>
    notOwned.some(({ name, owners }) => owners.has(other) && takesKey(other, name, object[name]))
  const isDropped = ({ name }: Field): boolean =>
    !(name in Object.prototype) && object[name] !== undefined && !shapeOfKey(member, name)
  return narrowByTags(members, value, 'keys')
    .map((candidate) => candidate.member)
    .filter((other) => other.kind === 'object' && ownsTag(other) && other.fields.some(isDropped))
}

export const withoutNarrowing = onceForEach((members: Shape[]): TaggedMember[] =>
  members.map((member) => ({ member, tagBits: 0 })),
)

/** A member that takes one literal of a tag, with its place in the union. */
interface Taker extends TaggedMember {
  index: number
}

type Takers = Record<TagsTakenBy, Taker[]>

const takersByLiteral = onceForEach((_tag: Tag) => new Map<Literal, Takers>())

function takersOf(members: Shape[], tag: Tag, literal: Literal): Takers {
  const known = takersByLiteral(tag)
  if (known.has(literal)) return known.get(literal)!
  const takers: Takers = { fields: [], keys: [] }
  for (const [index, member] of members.entries()) {
    if (!takesKey(member, tag.name, literal)) continue
    const taker = { member, tagBits: 1, index }
    takers.keys.push(taker)
    if (member.kind !== 'object' || fieldOfKey(member, tag.name)) takers.fields.push(taker)
  }
  known.set(literal, takers)
  return takers
}

/** Whether a member declares a key, with a type that may take this value. `unknown` declares every key. */
export function takesKey(member: Shape, key: string, value: unknown): boolean {
  if (member.kind !== 'object') return true
  const shape = shapeOfKey(member, key)
  return shape !== undefined && mayTake(shape, value)
}
