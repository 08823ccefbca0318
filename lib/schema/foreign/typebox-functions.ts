import { formats } from '../../rules/formats.js'
import type { Direction, Shape } from '../shape/shape.js'
import type { JsonSchema } from './json-schema.js'

type Convert = (value: never) => unknown

/** Gives the test for a format that is none of ours. */
export type FormatFinder = (schema: JsonSchema) => (text: string) => boolean

interface Refinement {
  check(value: unknown): boolean
  error(value: unknown): string
}

const transformKey = Symbol.for('TypeBox.Transform')

/** `Type.Transform` of @sinclair/typebox, or `Type.Codec` of typebox 1. */
function codecOf(schema: object): { decode: Convert; encode: Convert } | undefined {
  const { [transformKey]: older, '~codec': codec } = schema as {
    [transformKey]?: { Decode: Convert; Encode: Convert }
    '~codec'?: { decode: Convert; encode: Convert }
  }
  return older ? { decode: older.Decode, encode: older.Encode } : codec
}

export function containsCodec(value: unknown, seen = new Set<unknown>()): boolean {
  if (typeof value !== 'object' || value === null || seen.has(value)) return false
  seen.add(value)
  return codecOf(value) !== undefined || Object.values(value).some((part) => containsCodec(part, seen))
}

function refinementsOf(schema: JsonSchema, findFormat?: FormatFinder): NonNullable<Shape['refinements']> {
  const refinements = [...((schema['~refine'] as Refinement[] | undefined) ?? [])]
  const { format } = schema
  const isForeign = typeof format === 'string' && !Object.hasOwn(formats, format)
  // A format such as `int32` is a note on a number.
  const mayBeText = [schema.type ?? 'string'].flat().includes('string')
  if (findFormat && isForeign && mayBeText) {
    const registered = findFormat(schema)
    const check = (value: unknown): boolean => typeof value !== 'string' || registered(value)
    refinements.unshift({ check, error: () => `must be a valid ${format}` })
  }
  return refinements.map((each) => (json) => (each.check(json) ? undefined : String(each.error(json))))
}

function chain(first: Convert | undefined, second: Convert | undefined): Convert | undefined {
  return first && second ? (value) => second(first(value) as never) : (first ?? second)
}

/** How a shape takes on the functions in a TypeBox schema: its refinements, and its codec if that is to run. */
export function typeBoxChange(
  schema: JsonSchema,
  { direction, decodes, findFormat }: { direction: Direction; decodes?: boolean; findFormat?: FormatFinder },
): ((member: Shape) => Shape) | undefined {
  const codec = decodes ? codecOf(schema) : undefined
  if (direction === 'output')
    return codec && ((member) => ({ ...member, encode: chain(codec.encode, member.encode) }))
  const refinements = refinementsOf(schema, findFormat)
  if (!codec && refinements.length === 0) return undefined
  return (member) => ({
    ...member,
    ...(codec && { decode: chain(member.decode, codec.decode) }),
    ...(refinements.length > 0 && { refinements: [...(member.refinements ?? []), ...refinements] }),
  })
}
