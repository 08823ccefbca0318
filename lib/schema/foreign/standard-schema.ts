import type { Direction, LibraryResult } from '../shape/shape.js'
import { needsAsyncParse, parseAsync } from './zod-async.js'

type PathSegment = PropertyKey | { key: PropertyKey }
type Result = { value?: unknown; issues?: readonly { message: string; path?: readonly PathSegment[] }[] }

/** What we use of https://standardschema.dev, which Zod, Valibot and ArkType implement. */
export interface StandardSchema {
  '~standard': {
    vendor: string
    validate(value: unknown): Result | Promise<Result>
    jsonSchema?: Record<Direction, (options: object) => object>
  }
}

/** An ArkType schema is a function. */
export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as StandardSchema | null | undefined)?.['~standard']?.validate === 'function'
}

/** Without these, a library throws at the first part that JSON Schema cannot express. With them, that part is `{}`. */
const lenientOptions: Record<string, object> = {
  zod: { unrepresentable: 'any' },
  valibot: { errorMode: 'ignore' },
  arktype: { fallback: ({ base }: { base: object }) => base },
}

/** The JSON Schema (2020-12) that a Standard Schema gives of itself, if it gives one. */
export function standardJsonSchema(schema: unknown, direction: Direction): object | undefined {
  if (!isStandardSchema(schema)) return undefined
  const { jsonSchema, vendor } = schema['~standard']
  try {
    const json = jsonSchema?.[direction]({ target: 'draft-2020-12', libraryOptions: lenientOptions[vendor] })
    return (
      json && JSON.parse(JSON.stringify(json, (_, part) => (typeof part === 'bigint' ? String(part) : part)))
    )
  } catch {
    return undefined
  }
}

/** Whether its output holds only what its type declares. */
export function stripsUnknownKeys(schema: StandardSchema): boolean {
  return ['zod', 'valibot'].includes(schema['~standard'].vendor)
}

function keyOf(step: PathSegment): string | number {
  const key = typeof step === 'object' ? step.key : step
  return typeof key === 'number' ? key : String(key)
}

function resultOf(schema: StandardSchema, sent: unknown): Result | Promise<Result> {
  const standard = schema['~standard']
  return standard.vendor === 'zod' && needsAsyncParse(schema)
    ? parseAsync(schema, sent)
    : standard.validate(sent)
}

export async function runStandardSchema(schema: StandardSchema, sent: unknown): Promise<LibraryResult> {
  const { value, issues } = await resultOf(schema, sent)
  if (!issues) return { value }
  // ArkType's lists are of classes of its own, which `map` would construct.
  return {
    issues: Array.from(issues, ({ message, path = [] }) => ({ path: Array.from(path, keyOf), message })),
  }
}

/** The members by which the libraries' object schemas, and the wrappers around them, show their parts. */
interface SchemaMembers {
  shape?: Record<string, unknown>
  entries?: Record<string, unknown>
  get?(key: string): unknown
  unwrap?(): unknown
  wrapped?: unknown
  item?: unknown
  pipe?: unknown
  def?: { checks?: unknown[] }
}

/**
 * The schema of one key of an object schema.
 * Standard Schema has no word for that, so each library is asked its own way.
 */
export function entryOf(schema: unknown, key: string): unknown {
  if (!isStandardSchema(schema)) return undefined
  const members = schema as SchemaMembers
  try {
    const entry = members.shape?.[key] ?? members.entries?.[key] ?? members.get?.(key)
    return entry ?? entryOf(members.unwrap?.() ?? members.wrapped ?? members.item, key)
  } catch {
    return undefined
  }
}

/** Whether an object schema has rules beyond those of its keys, such as Zod's `refine`. */
export function hasObjectLevelRules(schema: unknown): boolean {
  const { def, pipe, shape } = schema as SchemaMembers
  if (Array.isArray(pipe)) return pipe.slice(1).some(({ kind }) => kind !== 'metadata')
  return shape !== undefined && Boolean(def?.checks?.length)
}
