import { publishedRule } from '../../foreign/with-keywords.js'
import type { Field, Shape } from '../../shape/shape.js'
import { flatMembers, isScalar, jsonTypes, mapMembers, unionOf, withoutNull } from '../../shape/union.js'
import { bigintPattern } from '../../typebox/to-typebox.js'

// A library's schema is known in two ways. `described` is the shape of the JSON Schema that the library gives, and
// `typed` is the shape of its TypeScript type. These functions fill the gaps of the first from the second, in place.

/**
 * Adds what only the type shows. JSON Schema has nothing to say of `z.date()`, where the type has a `Date`.
 * The type also has the fields' docblocks, and the rules in them.
 */
export function completeFromType(described: Shape, typed: Shape): void {
  new PairWalk(completeMember).walk(described, typed)
}

function completeMember(described: Shape, typed: Shape): void {
  if (described.kind === 'unknown') {
    replaceKeepingNotes(described, typed)
    return
  }
  if (typed.rules) described.rules = [...(described.rules ?? []), ...typed.rules]
  if (described.kind !== 'object') return
  for (const field of described.fields) {
    const declared = fieldNamed(typed, field.name)
    field.notes = { ...declared?.notes, ...field.notes }
    if (field.absent === 'required' && declared?.absent === 'omit') field.absent = 'omit'
  }
}

/**
 * A schema that coerces, such as `z.coerce.date()`, takes anything, so its input is `unknown`.
 * This tells a client to send the JSON form of the schema's result instead.
 */
export function completeFromResult(described: Shape, result: Shape): void {
  const walk = new PairWalk((member, resultPart) => {
    if (member.kind !== 'unknown' || !isScalar(resultPart)) return
    replaceKeepingNotes(member, mapMembers(resultPart, asText))
  })
  walk.walk(described, result)
}

const textForms: Partial<Record<Shape['kind'], Record<string, string>>> = {
  date: { format: 'date-time' },
  bigint: { pattern: bigintPattern },
}

/** A `Date` or a bigint as the plain string that spells it, which the schema then converts by itself. */
function asText(member: Shape): Shape {
  const keywords = textForms[member.kind]
  if (!keywords) return member
  return { kind: 'string', published: [publishedRule(keywords)] }
}

function replaceKeepingNotes(shape: Shape, replacement: Shape): void {
  Object.assign(shape, replacement, { notes: shape.notes })
}

/**
 * Walks two shapes side by side, outermost first, and calls `visit` for each described member
 * that has one counterpart.
 */
class PairWalk {
  readonly #seen = new Set<Shape>()

  constructor(readonly visit: (described: Shape, typed: Shape) => void) {}

  walk(described: Shape, typed: Shape): void {
    const members = flatMembers(described)
    for (const member of members.filter((each) => !this.#seen.has(each))) {
      this.#seen.add(member)
      if (member.kind === 'unknown') {
        // `z.date().nullable()` is described as `unknown | null`, which has its null already.
        this.visit(member, members.length > 1 ? withoutNull(typed) : typed)
        continue
      }
      const counterparts = membersOfSameJsonType(typed, member)
      if (counterparts.length === 1) this.visit(member, counterparts[0]!)
      this.#walkChildren(member, counterparts)
    }
  }

  #walkChildren(member: Shape, counterparts: Shape[]): void {
    if (member.kind === 'array') {
      const arrays = counterparts.filter((each) => each.kind === 'array')
      this.#walkChild(
        member.items,
        arrays.map(({ items }) => items),
      )
    }
    if (member.kind === 'tuple') {
      const tuples = counterparts.filter((each) => each.kind === 'tuple')
      for (const [index, item] of member.items.entries())
        this.#walkChild(
          item,
          tuples.map(({ items }) => items[index]),
        )
    }
    if (member.kind === 'object') {
      const objects = counterparts.filter((each) => each.kind === 'object')
      for (const { name, shape } of member.fields)
        this.#walkChild(
          shape,
          objects.map((object) => fieldNamed(object, name)?.shape),
        )
      if (member.rest)
        this.#walkChild(
          member.rest,
          objects.map(({ rest }) => rest),
        )
    }
  }

  #walkChild(described: Shape, candidates: (Shape | undefined)[]): void {
    const typed = candidates.filter((each) => each !== undefined)
    if (typed.length > 0) this.walk(described, unionOf(typed))
  }
}

function membersOfSameJsonType(typed: Shape, described: Shape): Shape[] {
  const type = jsonTypes(described)[0]!
  return flatMembers(typed).filter((member) => member.kind !== 'unknown' && jsonTypes(member).includes(type))
}

function fieldNamed(shape: Shape, name: string): Field | undefined {
  if (shape.kind !== 'object') return undefined
  return shape.fields.find((field) => field.name === name)
}
