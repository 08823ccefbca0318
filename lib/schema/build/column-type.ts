import { InvalidRule } from '../../diagnostics/errors.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { FieldNode, TypeNode } from '../../manifest/type-node.js'
import type { Shape } from '../shape/shape.js'
import { flatMembers, mapMembers, withoutNull } from '../shape/union.js'
import { buildField } from './build-field.js'
import { type Place, placeText } from './place.js'
import type { ShapeBuilder } from './shape-builder.js'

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

/**
 * Joins a column's shape, which the table gives, with its declared type, which only the type checker knows:
 * `json().$type<Address>()`, `text().$type<Role>()`, or a docblock with rules.
 */
export function withColumnType(
  builder: ShapeBuilder,
  stored: Shape,
  declared: FieldNode,
  isJson: boolean,
  place: Place,
): Shape {
  const parts = allPartsOf(declared.type, builder.manifest)
  if (isJson) reportPartLostInJson(builder, parts, place)
  else if (reportIfOtherRunTimeType(builder, stored, declared, place)) return stored

  if (declaredTypeSaysMore(stored, parts)) return buildField(builder, declared, place).shape
  if (![declared, ...parts].some(mayHaveRules)) return stored
  try {
    return withRulesOf(buildField(builder, declared, place).shape, stored)
  } catch (error) {
    if (!(error instanceof InvalidRule)) throw error
    warn(builder, place, 'a tag does not fit the column, so none of its tags is checked.', error.message)
    return stored
  }
}

function warn(builder: ShapeBuilder, place: Place, problem: string, fix: string): void {
  builder.settings.warn({ code: 'UNREAD_COLUMN', place: placeText(place), problem, fix })
}

/** `json().$type<{ at: Date }>()` promises a `Date`, but the column gives back a string. */
function reportPartLostInJson(builder: ShapeBuilder, parts: TypeNode[], place: Place): void {
  const lost = parts.map(nameIfLostInJson).find(Boolean)
  if (!lost) return
  const problem = `its $type holds a ${lost}, which JSON does not give back, so saving or sending one fails.`
  warn(builder, place, problem, 'Declare that part as a string.')
}

function nameIfLostInJson(node: TypeNode): string | undefined {
  if (node.kind === 'object') return node.text?.name
  return ['bigint', 'bytes', 'date'].includes(node.kind) ? RUN_TIME_TYPES[node.kind] : undefined
}

/**
 * `text().$type<Date>()` promises a `Date`, but the column holds a string.
 * Returns whether there was such a warning.
 */
function reportIfOtherRunTimeType(
  builder: ShapeBuilder,
  stored: Shape,
  declared: FieldNode,
  place: Place,
): boolean {
  const storedType = RUN_TIME_TYPES[withoutNull(stored).kind]
  if (!storedType) return false
  const declaredTypes = unionMembersOf(declared.type, builder.manifest).map(
    ({ kind }) => RUN_TIME_TYPES[kind],
  )
  const otherType = declaredTypes.find((type) => type && type !== storedType)
  if (!otherType) return false

  const problem = `its $type is ${otherType}, but Drizzle gives and takes a ${storedType} there, and so does the API.`
  warn(builder, place, problem, "Use the column's mode, or a customType that converts it.")
  return true
}

/**
 * True for a column of any value, such as JSON, and for `text().$type<'admin' | 'user'>()`,
 * whose table lists no values.
 */
function declaredTypeSaysMore(stored: Shape, declaredParts: TypeNode[]): boolean {
  const { kind } = innermostItems(stored)
  if (kind === 'unknown') return true
  if (kind === 'enum') return false
  return declaredParts.some((part) => part.kind === 'enum')
}

/** The `string` in `string[][] | null`. */
function innermostItems(shape: Shape): Shape {
  const value = withoutNull(shape)
  return value.kind === 'array' ? innermostItems(value.items) : value
}

function mayHaveRules(node: FieldNode | TypeNode): boolean {
  return Boolean(node.doc?.tags || node.loans || 'pattern' in node)
}

/** The column's shape, with the rules of the declared type after its own. The items of an array get theirs too. */
function withRulesOf(declared: Shape, stored: Shape): Shape {
  const [source] = flatMembers(withoutNull(declared))
  return mapMembers(stored, (member) => {
    if (!source || member.kind === 'null') return member
    const rules = [...(member.rules ?? []), ...(source.rules ?? [])]
    if (member.kind !== 'array' || source.kind !== 'array') return { ...member, rules }
    return { ...member, rules, items: withRulesOf(source.items, member.items) }
  })
}

/** The members of a union, through aliases. Any other type is its own only member. */
function unionMembersOf(node: TypeNode, manifest: Manifest): TypeNode[] {
  if (node.kind === 'ref') return unionMembersOf(manifest.types[node.id]!.type, manifest)
  if (node.kind === 'union') return node.members.flatMap((member) => unionMembersOf(member, manifest))
  return [node]
}

/** The type and all that it contains, at any depth. */
function allPartsOf(type: TypeNode, manifest: Manifest): TypeNode[] {
  const found = new Set([type])
  // A loop over a set also visits what is added on the way.
  for (const node of found) {
    for (const child of childrenOf(node, manifest)) if (child) found.add(child)
  }
  return [...found]
}

function childrenOf(node: TypeNode, manifest: Manifest): (TypeNode | undefined)[] {
  switch (node.kind) {
    case 'ref':
      return [manifest.types[node.id]!.type]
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
