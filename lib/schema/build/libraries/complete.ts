import { publishedRule } from '../../foreign/with-keywords.js'
import type { Field, Shape } from '../../shape/shape.js'
import { mapMembers, isScalar, jsonTypes, flatMembers, unionOf, withoutNull } from '../../shape/union.js'
import { bigintPattern } from '../../typebox/to-typebox.js'

type Pairing = (described: Shape, typed: Shape) => void

/** The part of a type that stands where `leaf` does: its members of the same JSON type. */
function counterparts(leaf: Shape, typed: Shape): Shape[] {
  const members = flatMembers(typed).filter((member) => member.kind !== 'unknown')
  return members.filter((member) => jsonTypes(member).includes(jsonTypes(leaf)[0]!))
}

/** Calls `visit` for each part of a described shape that the type has a part for, outermost first. */
function pair(described: Shape, typed: Shape, visit: Pairing, seen = new Set<Shape>()): void {
  const members = flatMembers(described)
  for (const leaf of members.filter((each) => !seen.has(each))) {
    seen.add(leaf)
    if (leaf.kind === 'unknown') {
      visit(leaf, members.length > 1 ? withoutNull(typed) : typed)
      continue
    }
    const others = counterparts(leaf, typed)
    if (others.length === 1) visit(leaf, others[0]!)
    const below = (part: Shape, pick: (other: Shape) => Shape | false | undefined): void => {
      const parts = others.flatMap((other) => pick(other) || [])
      if (parts.length > 0) pair(part, unionOf(parts), visit, seen)
    }
    if (leaf.kind === 'array') below(leaf.items, (other) => other.kind === 'array' && other.items)
    if (leaf.kind === 'tuple')
      leaf.items.forEach((item, index) =>
        below(item, (other) => other.kind === 'tuple' && other.items[index]),
      )
    if (leaf.kind !== 'object') continue
    for (const { name, shape } of leaf.fields) below(shape, (other) => fieldOf(other, name)?.shape)
    if (leaf.rest) below(leaf.rest, (other) => other.kind === 'object' && other.rest)
  }
}

function fieldOf(shape: Shape, name: string): Field | undefined {
  return shape.kind === 'object' ? shape.fields.find((field) => field.name === name) : undefined
}

/** Adds to a library's description what only the type shows: a `Date` or a bigint, docblocks and their rules. */
export function completeFromType(described: Shape, typed: Shape): void {
  pair(described, typed, (leaf, other) => {
    if (leaf.kind === 'unknown') return void Object.assign(leaf, other, { notes: leaf.notes })
    if (other.rules) leaf.rules = [...(leaf.rules ?? []), ...other.rules]
    for (const field of leaf.kind === 'object' ? leaf.fields : []) {
      const declared = fieldOf(other, field.name)
      field.notes = { ...declared?.notes, ...field.notes }
      if (field.absent === 'required' && declared?.absent === 'omit') field.absent = 'omit'
    }
  })
}

const textForms: Partial<Record<Shape['kind'], Record<string, string>>> = {
  date: { format: 'date-time' },
  bigint: { pattern: bigintPattern },
}

/** A schema that coerces, such as `z.coerce.date()`, takes anything. A client is told to send the text of its result. */
export function completeFromResult(described: Shape, result: Shape): void {
  const asText = (leaf: Shape): Shape => {
    const keywords = textForms[leaf.kind]
    return keywords ? { kind: 'string', published: [publishedRule(keywords)] } : leaf
  }
  pair(described, result, (leaf, other) => {
    if (leaf.kind === 'unknown' && isScalar(other))
      Object.assign(leaf, mapMembers(other, asText), { notes: leaf.notes })
  })
}
