import type { Class } from '../../types/class.js'
import type { Rule } from '../rules/rule.js'
import type { Validation } from '../validation/validation.js'
import type { AnyValidator } from '../validation/validator.js'
import type { Requirement } from './security-attribute.js'

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'

/** The one direction in which a field travels. */
export type FieldAccess = 'readOnly' | 'writeOnly'

/** What each kind of attribute records. */
export interface Attributes {
  rule: Rule
  validator: AnyValidator
  validation: new () => Validation<object>
  access: FieldAccess
  prefix: string
  route: { method: HttpMethod; path: string | undefined }
  routeOptions: object
  tag: string
  description: { summary?: string; description?: string; operationId?: string }
  ignore: true
  audience: string
  response: { status: number; body: Class | readonly [Class] | undefined }
  security: Requirement | false
  paginated: { dataField: string }
}

/** Where an attribute stands: on the class itself, on a member, or on a parameter of a method. */
export interface Position {
  member?: string
  parameter?: number
}

interface AttributeEntry extends Position {
  kind: keyof Attributes
  value: unknown
}

// Node has no Symbol.metadata, and without it the compiler's output passes no `context.metadata`.
const metadataKey = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'))
const entriesKey = Symbol.for('fastify-phalcon-openapi.attributes')

export type Metadata = { [entriesKey]?: AttributeEntry[] }
type MetadataHolder = Record<symbol, Metadata | undefined>

/** The metadata object that a standard decorator would have been given. */
export function metadataOf(owner: object): Metadata {
  if (!Object.hasOwn(owner, metadataKey)) {
    const value: unknown = Object.create((owner as MetadataHolder)[metadataKey] ?? null)
    Object.defineProperty(owner, metadataKey, { value, configurable: true })
  }
  return (owner as MetadataHolder)[metadataKey]!
}

export function record(metadata: Metadata, entries: AttributeEntry[]): void {
  // Decorators are applied from the bottom up.
  metadata[entriesKey] = [...entries, ...(Object.hasOwn(metadata, entriesKey) ? metadata[entriesKey]! : [])]
}

/** The attributes of one kind in a position of this very class, without those that it inherits. */
export function ownAttributes<Kind extends keyof Attributes>(
  owner: Class,
  kind: Kind,
  { member, parameter }: Position = {},
): Attributes[Kind][] {
  if (!Object.hasOwn(owner, metadataKey)) return []
  const metadata = (owner as object as MetadataHolder)[metadataKey]
  if (!metadata || !Object.hasOwn(metadata, entriesKey)) return []
  return metadata[entriesKey]!.filter(
    (entry) => entry.kind === kind && entry.member === member && entry.parameter === parameter,
  ).map(({ value }) => value as Attributes[Kind])
}

/** The attributes of one kind in a position, with a list for each class of the chain, the oldest first. */
export function attributesByClass<Kind extends keyof Attributes>(
  owner: Class | null,
  kind: Kind,
  position: Position = {},
): Attributes[Kind][][] {
  if (!owner || !(metadataKey in owner)) return []
  const own = ownAttributes(owner, kind, position)
  const inherited = attributesByClass(Object.getPrototypeOf(owner), kind, position)
  return own.length > 0 ? [...inherited, own] : inherited
}

/** The members that carry an attribute of one of these kinds. */
export function membersWith(owner: Class | null, kinds: (keyof Attributes)[]): string[] {
  const entries = owner && (owner as object as MetadataHolder)[metadataKey]?.[entriesKey]
  if (!entries) return []
  const own = entries.flatMap(({ kind, member }) => (member && kinds.includes(kind) ? [member] : []))
  return [...own, ...membersWith(Object.getPrototypeOf(owner), kinds)]
}
