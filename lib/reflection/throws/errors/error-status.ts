import { type Node, type ParameterDeclaration, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { readStatuses } from '../../checker/read-statuses.js'
import type { Reflector } from '../../checker/reflector.js'
import { isParameterUse, type ParameterUse, type KnownError } from '../possible-throw.js'
import {
  nameOf,
  type ValueSource,
  sourcesOf,
  sourcesOfMember,
  propertyOf,
  valuesIn,
} from '../value-sources.js'

type Status = KnownError['status']
type Details = KnownError['details']
export type Arguments = readonly Node[] | undefined

export const statusNames = ['statusCode', 'status']

const unknowable = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.TypeParameter

/** The statuses that these origins may give, with undefined for one that cannot be told. */
export function statusesOf(reflector: Reflector, origins: ValueSource[]): Status[] {
  const statuses = origins.flatMap((origin): Status[] => {
    if (origin.kind === 'passed') return []
    if (origin.kind === 'slot') return [origin.slot]
    if (origin.kind === 'caught') return [undefined]
    if (is.isNumericLiteral(origin.node)) return [Number(origin.node.text)]
    return readStatuses(reflector.typesAt([origin.node])[0]!) ?? [undefined]
  })
  return statuses.length > 0 ? statuses : [undefined]
}

export function statusesAt(reflector: Reflector, node: Node | undefined): Status[] {
  return node ? statusesOf(reflector, sourcesOf(reflector, node)) : [undefined]
}

export function typeOfProperty(reflector: Reflector, type: Type, name: string): Type | undefined {
  const property = propertyOf(type, name)
  return (
    property && reflector.memo(typeOfProperty, property, () => reflector.checker.getTypeOfSymbol(property))
  )
}

/** A type that says what details hold, which `unknown` and a type parameter do not. */
export function telling(type: Type | undefined): Type | undefined {
  return type && !(type.flags & unknowable) ? type : undefined
}

/** Details are filtered by the type that they have where they are given. A helper's `unknown` leaves it to its caller. */
function detailsAt(reflector: Reflector, value: Node): Details {
  const type = reflector.typesAt([value])[0]!
  const isVague = !telling(type) || type.flags & TypeFlags.NonPrimitive
  const origin = isVague ? sourcesOf(reflector, value).find((each) => each.kind === 'slot') : undefined
  return origin?.slot ?? type
}

/** The `details` in the options of an `HttpError`. */
export function detailsIn(reflector: Reflector, options: Node | undefined, member = 'details'): Details {
  if (!options) return undefined
  const property = valuesIn(options, member).at(-1)
  if (property)
    return detailsAt(
      reflector,
      is.isPropertyAssignment(property) ? property.initializer : (property as Node & { name: Node }).name,
    )
  const declared = typeOfProperty(reflector, reflector.typesAt([options])[0]!.getNonNullableType(), member)
  const origin = sourcesOf(reflector, options).find((each) => each.kind === 'slot')
  return telling(declared) ?? (origin && !origin.slot.member ? { ...origin.slot, member } : declared)
}

/** What a call gives a parameter: an expression, null for nothing, or undefined where that cannot be told. */
export function argumentFor(parameter: ParameterDeclaration, args: Arguments): Node | null | undefined {
  const { parameters } = parameter.parent as Node & { parameters: readonly Node[] }
  const index = parameters.filter((each) => nameOf(each) !== 'this').indexOf(parameter)
  const isSpread = args?.slice(0, index + 1).some(({ kind }) => kind === SyntaxKind.SpreadElement)
  return !args || isSpread || parameter.dotDotDotToken
    ? undefined
    : (args[index] ?? parameter.initializer ?? null)
}

/** What fills a slot in a call. */
export function originsIn(
  reflector: Reflector,
  { parameter, member, usedAt: use }: ParameterUse,
  args: Arguments,
): ValueSource[] {
  const argument = argumentFor(parameter, args)
  if (!argument) return argument === null ? [] : [{ kind: 'opaque', node: use }]
  return member ? sourcesOfMember(reflector, argument, member, use) : sourcesOf(reflector, argument)
}

/** Fills in the status and the details of an error, as far as `fills` says that these arguments give them. */
export function bindError(
  reflector: Reflector,
  error: KnownError,
  fills: (slot: ParameterUse) => boolean,
  args: Arguments,
): KnownError[] {
  let { details } = error
  if (isParameterUse(details) && fills(details)) {
    const argument = argumentFor(details.parameter, args)
    // With no caller in sight, no type vouches for them.
    if (!argument) details = undefined
    else
      details = details.member
        ? detailsIn(reflector, argument, details.member)
        : detailsAt(reflector, argument)
  }
  const { status } = error
  const statuses =
    isParameterUse(status) && fills(status)
      ? statusesOf(reflector, originsIn(reflector, status, args))
      : [status]
  return statuses.map((each) => ({ ...error, status: each, details }))
}
