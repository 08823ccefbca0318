import { InvalidRule } from '../../diagnostics/errors.js'
import type { FieldNode, TypeNode } from '../../manifest/type-node.js'
import type { Shape } from '../shape/shape.js'
import { mapMembers, flatMembers, withoutNull } from '../shape/union.js'
import { buildField } from './build-field.js'
import { type Place, placeText, type ShapeBuilder } from './shape-builder.js'

/** What a value of each kind is in JavaScript. A `$type` cannot change that: Drizzle converts nothing for it. */
const RUN_TIME_TYPES: Record<string, string | undefined> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  bigint: 'bigint',
  date: 'Date',
  bytes: 'Buffer',
  array: 'array',
  tuple: 'array',
}

/** A column's shape, with what only the checker knows: `json().$type<Address>()`, `text().$type<Role>()`, tags. */
export function withColumnType(
  builder: ShapeBuilder,
  stored: Shape,
  declared: FieldNode,
  isJson: boolean,
  place: Place,
): Shape {
  const report = (problem: string, fix: string): void =>
    builder.settings.warn({ code: 'UNREAD_COLUMN', place: placeText(place), problem, fix })
  const parts = partsOf(builder, declared.type)
  const { kind } = innermost(stored)

  const lost = isJson ? parts.map(lostInJson).find(Boolean) : undefined
  if (lost) {
    report(
      `its $type holds a ${lost}, which JSON does not give back, so saving or sending one fails.`,
      'Declare that part as a string.',
    )
  }
  const held = RUN_TIME_TYPES[withoutNull(stored).kind]
  const claimed = alternatives(builder, declared.type).map((node) => RUN_TIME_TYPES[node.kind])
  const wrong = held && !isJson && claimed.find((type) => type && type !== held)
  if (wrong) {
    report(
      `its $type is ${wrong}, but Drizzle gives and takes a ${held} there, and so does the API.`,
      "Use the column's mode, or a customType that converts it.",
    )
    return stored
  }

  const typed = (): Shape => buildField(builder, declared, place).shape
  if (kind === 'unknown' || (kind !== 'enum' && parts.some((part) => part.kind === 'enum'))) return typed()
  if (![declared, ...parts].some(mayHaveRules)) return stored
  try {
    return withRulesOf(typed(), stored)
  } catch (error) {
    if (!(error instanceof InvalidRule)) throw error
    report('a tag does not fit the column, so none of its tags is checked.', error.message)
    return stored
  }
}

function innermost(shape: Shape): Shape {
  const value = withoutNull(shape)
  return value.kind === 'array' ? innermost(value.items) : value
}

function withRulesOf(typed: Shape, stored: Shape): Shape {
  const [source] = flatMembers(withoutNull(typed))
  return mapMembers(stored, (leaf) => {
    if (!source || leaf.kind === 'null') return leaf
    const ruled = { ...leaf, rules: [...(leaf.rules ?? []), ...(source.rules ?? [])] }
    return ruled.kind === 'array' && source.kind === 'array'
      ? { ...ruled, items: withRulesOf(source.items, ruled.items) }
      : ruled
  })
}

const mayHaveRules = (node: FieldNode | TypeNode): boolean =>
  Boolean(node.doc?.tags ?? node.loans) || 'pattern' in node

function lostInJson(node: TypeNode): string | undefined {
  if (node.kind === 'object') return node.text?.name
  return ['bigint', 'bytes', 'date'].includes(node.kind) ? RUN_TIME_TYPES[node.kind] : undefined
}

function alternatives(builder: ShapeBuilder, node: TypeNode): TypeNode[] {
  if (node.kind === 'ref') return alternatives(builder, builder.manifest.types[node.id]!.type)
  return node.kind === 'union' ? node.members.flatMap((member) => alternatives(builder, member)) : [node]
}

/** The type and all that it contains, at any depth. */
function partsOf(builder: ShapeBuilder, type: TypeNode): TypeNode[] {
  const found = new Set([type])
  for (const node of found) for (const child of childrenOf(builder, node)) if (child) found.add(child)
  return [...found]
}

function childrenOf(builder: ShapeBuilder, node: TypeNode): (TypeNode | undefined)[] {
  switch (node.kind) {
    case 'ref':
      return [builder.manifest.types[node.id]!.type]
    case 'union':
      return node.members
    case 'array':
      return [node.items]
    case 'tuple':
      return [...node.items, node.rest]
    case 'object':
      return [...node.fields.map((field) => field.type), node.rest]
    default:
      return []
  }
}
