export type Literal = string | number | boolean | null

/** The types that are text in JSON, and something else in the client. */
export type FormatKind = 'dateTime' | 'day' | 'bigint' | 'bytes'

/** A schema, as far as TypeScript can say it. */
export type ClientType =
  | { kind: 'string'; format?: string; pattern?: string }
  | { kind: 'number'; isInteger?: boolean; isInt64?: boolean }
  | { kind: 'boolean' | 'unknown' | 'never' | 'file' | FormatKind }
  | { kind: 'literal'; value: Literal }
  | { kind: 'reference'; component: ClientComponent }
  | { kind: 'union'; members: ClientType[] }
  | { kind: 'intersection'; members: ClientType[] }
  | ArrayType
  | ObjectType

/** A list, or a tuple if it has `first` items. The `items` of a closed tuple are `never`. */
export interface ArrayType {
  kind: 'array'
  first: ClientType[]
  minItems: number
  items: ClientType
}

export interface ObjectType {
  kind: 'object'
  fields: ClientField[]
  /** The type of every other key. */
  others?: ClientType
}

export interface ClientField {
  name: string
  type: ClientType
  isRequired: boolean
  /** What the server takes if the field is missing, as JSON text. */
  defaultJson?: string
  /** The text of its docblock, which may be empty. */
  docs: string
}

export interface ClientComponent {
  name: string
  type: ClientType
  docs: string
  /** The members of an enum that has names for them. */
  labels?: { name: string; value: Literal; docs: string }[]
}

export const unknownType: ClientType = { kind: 'unknown' }
export const neverType: ClientType = { kind: 'never' }

const formatKinds = new Set<string>(['dateTime', 'day', 'bigint', 'bytes'])

export function isFormatKind(kind: string): kind is FormatKind {
  return formatKinds.has(kind)
}

/** Whether a value of this very type needs more than `JSON.parse`. */
export function hasOwnConverter(type: ClientType): boolean {
  return type.kind === 'number' ? type.isInt64 === true : isFormatKind(type.kind)
}

export function isNull(type: ClientType): boolean {
  return type.kind === 'literal' && type.value === null
}

export function unionOf(types: ClientType[]): ClientType {
  const flat = types.flatMap((type) => (type.kind === 'union' ? type.members : [type]))
  const members = flat.filter(({ kind }) => kind !== 'never')
  if (members.some(({ kind }) => kind === 'unknown')) return unknownType
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? neverType)
}

export function intersectionOf(types: ClientType[]): ClientType {
  const members = types.filter(({ kind }) => kind !== 'unknown')
  return members.length > 1 ? { kind: 'intersection', members } : (members[0] ?? unknownType)
}

/** What a value of the type can be, with references followed and unions flattened. */
export function alternativesOf(type: ClientType): ClientType[] {
  const seen = new Set<ClientType>()
  const visit = (each: ClientType): ClientType[] => {
    if (seen.has(each)) return []
    seen.add(each)
    if (each.kind === 'reference') return visit(each.component.type)
    return each.kind === 'union' ? each.members.flatMap(visit) : [each]
  }
  return visit(type)
}

/** The types directly inside a type. */
export function partsOf(type: ClientType): ClientType[] {
  switch (type.kind) {
    case 'reference':
      return [type.component.type]
    case 'union':
    case 'intersection':
      return type.members
    case 'array':
      return [...type.first, type.items]
    case 'object':
      return [...type.fields.map((field) => field.type), ...(type.others ? [type.others] : [])]
    default:
      return []
  }
}

/** The types, and all that are inside them at any depth. */
export function reachableFrom(types: ClientType[]): Set<ClientType> {
  const reached = new Set(types)
  for (const type of reached) {
    for (const part of partsOf(type)) reached.add(part)
  }
  return reached
}

/** The objects that a type is made of, through references, unions and intersections. */
export function objectsOf(type: ClientType): ObjectType[] {
  const reached = new Set([type])
  for (const each of reached) {
    if (each.kind === 'object' || each.kind === 'array') continue
    for (const part of partsOf(each)) reached.add(part)
  }
  return [...reached].filter((each) => each.kind === 'object')
}
