import { type Node, type ParameterDeclaration, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { InvalidAction } from '../../diagnostics/errors.js'
import type { MarkerNode } from '../../manifest/parameter-node.js'
import type { Owner } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { isGeneric, typeArgumentNodes } from '../checker/syntax.js'
import { unionMembers } from '../checker/type-parts.js'
import {
  type BoundParameters,
  type BoundTypeNode,
  followToMarker,
  inheritedBindings,
} from './bound-type-node.js'
import { type MarkerSource, referredBy, sourceOf } from './marker-syntax.js'
import { markersWithin } from './markers-within.js'
import { typesBehind } from './types-behind.js'

/**
 * The marker around a parameter's type: `{ source: 'header', name: 'X-Key' }` for `key: Header<string, 'X-Key'>`.
 * To the checker that type is just `string`, so the marker is looked for in the syntax. `chain` is the controller
 * and its base classes.
 *
 * A marker that stands anywhere else is an error. It would have no effect, so with `body: { user: Principal<User> }`
 * a client could send the principal.
 */
export function readMarker(
  reflector: Reflector,
  parameter: ParameterDeclaration,
  chain: Owner[],
): MarkerNode | { source: 'principal' } | undefined {
  const bindings: BoundParameters = isGeneric(parameter) ? inheritedBindings(chain) : new Map()
  const outermost = parameter.type && followToMarker(reflector, { node: parameter.type, bindings })
  const source = outermost && markerSourceAt(reflector, outermost.node)
  if (source === 'principal') return { source }

  const markers = markersWithin(reflector, typesBehind(reflector, parameter, chain, bindings))
  const stray = markers.find((node) => node !== outermost?.node)
  if (stray) {
    const fix = 'Put it around the whole type of a parameter, directly or through an alias.'
    const reason = `${stray.getText()} (${reflector.at(stray)}) has no effect where it stands. ${fix}`
    throw invalidParameter(reflector, parameter, reason)
  }
  if (!source) return undefined
  return readMarkerArguments(reflector, parameter, outermost, source)
}

function markerSourceAt(reflector: Reflector, node: Node): MarkerSource | undefined {
  const symbol = referredBy(reflector, node)
  return symbol && sourceOf(symbol)
}

function invalidParameter(reflector: Reflector, parameter: ParameterDeclaration, reason: string): Error {
  return new InvalidAction(`${reflector.at(parameter)} ${parameter.name.getText()}`, reason)
}

/** A marker's second type argument is the name on the wire or, for `Body`, the media types. */
function readMarkerArguments(
  reflector: Reflector,
  parameter: ParameterDeclaration,
  marker: BoundTypeNode,
  source: MarkerNode['source'],
): MarkerNode {
  const [valueType, second] = typeArgumentNodes(marker.node)
  if (!second) {
    const isNameInPlaceOfType = source === 'header' && valueType && isHeaderName(valueType)
    if (!isNameInPlaceOfType) return { source }
    const name = valueType.getText()
    const reason = `${marker.node.getText()} takes only the value ${name}. To read the header of that name, write Header<string, ${name}>.`
    throw invalidParameter(reflector, parameter, reason)
  }
  const texts = stringLiteralsOf(reflector, { node: second, bindings: marker.bindings })
  const maxTexts = source === 'body' ? Infinity : 1
  if (!texts || texts.length > maxTexts) {
    const reason = `the second argument of ${marker.node.getText()} must be a text literal. The type comes first, as in Header<int, 'X-Version'> or Body<string, 'text/csv'>.`
    throw invalidParameter(reflector, parameter, reason)
  }
  if (texts.length === 0) return { source }
  return source === 'body' ? { source, mediaTypes: texts } : { source, name: texts[0] }
}

/** `'X-Request-Id'`, `'Idempotency-Key'` or `'Authorization'`, as opposed to a value such as `'no-cache'`. */
function isHeaderName(node: Node): boolean {
  return /^['"](?:[xX]-[\w-]+|[A-Z][A-Za-z]*(?:-[A-Z][A-Za-z]*)+|[aA]uthorization)['"]$/.test(node.getText())
}

/** The texts of a string literal or a union of them, in written order. Nothing, if it is another type. */
function stringLiteralsOf(reflector: Reflector, written: BoundTypeNode): string[] | undefined {
  const { node, bindings } = followToMarker(reflector, written)
  if (node.kind === SyntaxKind.NeverKeyword) return []
  if (is.isUnionTypeNode(node)) {
    const texts = node.types.map((member) => stringLiteralsOf(reflector, { node: member, bindings }))
    return texts.every((each) => each !== undefined) ? texts.flat() : undefined
  }
  const members = unionMembers(reflector.typeAt(node))
  if (!members.every((member) => member.isStringLiteralType())) return undefined
  return members.map(({ value }) => value)
}
