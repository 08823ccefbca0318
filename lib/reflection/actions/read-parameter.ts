import type { ParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import type { ParameterNode, ValueParameter } from '../../manifest/parameter-node.js'
import type { Doc, TypeNode } from '../../manifest/type-node.js'
import type { Owner } from '../checker/class-chain.js'
import { mergeDocs, readDoc } from '../checker/docblock.js'
import { fastifyRole } from '../checker/known-types.js'
import { readDefault } from '../checker/read-default.js'
import type { Reflector } from '../checker/reflector.js'
import { rawFormOf } from '../parameters/raw-form.js'
import { readMarker } from '../parameters/read-marker.js'
import { readTypedRequest } from '../parameters/read-typed-request.js'
import { readDeclaredType } from '../types/read-fields.js'
import { admitsUndefined } from '../types/read-union.js'

/** `chain` is the controller and all that it extends, nearest first. */
export function readParameter(
  reflector: Reflector,
  node: ParameterDeclaration,
  type: Type,
  actionDoc: Doc | undefined,
  chain: Owner[],
): ParameterNode {
  const name = is.isIdentifier(node.name) ? node.name.text : 'body'
  const given = admitsUndefined(type) ? type.getNonNullableType() : type
  const injected = fastifyRole(given)
  if (injected === 'request') return { name, injected, ...readTypedRequest(reflector, given) }
  if (injected) return { name, injected }

  const marker = readMarker(reflector, node, chain)
  if (marker?.source === 'principal')
    return { name, injected: 'principal', absent: withoutPrincipal(node, type) }
  const raw = marker?.source === 'body' ? rawFormOf(type.getNonNullableType()) : undefined
  const field: ValueParameter = {
    name,
    at: reflector.at(node),
    type: node.dotDotDotToken
      ? { kind: 'problem', problem: 'noJsonForm', text: `of a rest parameter (${node.getText()})` }
      : raw
        ? rawType(type)
        : readDeclaredType(reflector, type, node),
    ...(marker && { marker: { ...marker, ...(raw && { raw }) } }),
  }
  const initial = readDefault(reflector, node.initializer)
  if (initial) field.default = initial
  else if (node.questionToken || node.initializer || admitsUndefined(type)) field.optional = true
  const doc = mergeDocs([paramDoc(actionDoc, name), readDoc(node)])
  if (doc) field.doc = doc
  return field
}

function admitsNull(type: Type): boolean {
  return (type.isUnionType() ? type.getTypes() : [type]).some(({ flags }) => flags & TypeFlags.Null)
}

function withoutPrincipal(node: ParameterDeclaration, type: Type): 'required' | 'omit' | 'null' {
  if (node.questionToken || node.initializer || admitsUndefined(type)) return 'omit'
  return admitsNull(type) ? 'null' : 'required'
}

function rawType(type: Type): TypeNode {
  return admitsNull(type)
    ? { kind: 'union', members: [{ kind: 'file' }, { kind: 'null' }] }
    : { kind: 'file' }
}

/** A `@param` tag, and the tags that follow it up to the next one: `@param limit Page size @maximum 500`. */
function paramDoc(doc: Doc | undefined, parameter: string): Doc | undefined {
  let found: Doc | undefined
  for (const [name, text] of doc?.tags ?? []) {
    if (name === 'param' || name === 'returns' || name === 'throws') {
      if (found) break
      const match =
        name === 'param' ? /^(?:\{[^}]*\}\s*)?\[?([\p{ID_Continue}$]+)\S*\s*(?:-\s+)?/u.exec(text) : null
      if (match?.[1] === parameter) found = { text: text.slice(match[0].length), tags: [] }
    } else if (name !== 'deprecated' && name !== 'operationId') found?.tags!.push([name, text])
  }
  return found
}
