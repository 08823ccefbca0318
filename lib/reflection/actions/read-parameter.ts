import type { ParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { ParameterNode, ValueParameter } from '../../manifest/parameter-node.js'
import type { Doc, TypeNode } from '../../manifest/type-node.js'
import type { Owner } from '../checker/class-chain.js'
import { mergeDocs, readDoc } from '../checker/docblock.js'
import { fastifyRole } from '../checker/known-types.js'
import { readDefault } from '../checker/read-default.js'
import type { Reflector } from '../checker/reflector.js'
import { admitsNull } from '../checker/type-parts.js'
import { rawFormOf } from '../parameters/raw-form.js'
import { readMarker } from '../parameters/read-marker.js'
import { readTypedRequest } from '../parameters/read-typed-request.js'
import { withCompileErrors } from '../types/broken/with-compile-errors.js'
import { readDeclaredType } from '../types/read-fields.js'
import { admitsUndefined } from '../types/read-union.js'
import { docOfParameter } from './action-doc.js'

/** One parameter of an action, as the manifest has it. `chain` is the controller and all that it extends, nearest first. */
export function readParameter(
  reflector: Reflector,
  node: ParameterDeclaration,
  type: Type,
  actionDoc: Doc | undefined,
  chain: Owner[],
): ParameterNode {
  // A pattern, as in `createAction({ name }: User)`, has no name of its own.
  const name = is.isIdentifier(node.name) ? node.name.text : 'body'
  const presentType = admitsUndefined(type) ? type.getNonNullableType() : type
  const injected = fastifyRole(presentType)
  if (injected === 'request') return { name, injected, ...readTypedRequest(reflector, presentType) }
  if (injected) return { name, injected }

  const marker = readMarker(reflector, node, chain)
  if (marker?.source === 'principal')
    return { name, injected: 'principal', absent: whenAnonymous(node, type) }

  // A `Body<Buffer>` and the like get the body unparsed.
  const raw = marker?.source === 'body' ? rawFormOf(type.getNonNullableType()) : undefined
  const parameter: ValueParameter = {
    name,
    at: reflector.at(node),
    type: readParameterType(reflector, node, type, raw !== undefined),
  }
  if (marker) parameter.marker = raw ? { ...marker, raw } : marker

  const defaultValue = readDefault(reflector, node.initializer)
  if (defaultValue) parameter.default = defaultValue
  else if (mayBeOmitted(node, type)) parameter.optional = true

  const doc = mergeDocs([docOfParameter(actionDoc, name), readDoc(node)])
  if (doc) parameter.doc = doc
  return parameter
}

function readParameterType(
  reflector: Reflector,
  node: ParameterDeclaration,
  type: Type,
  isRawBody: boolean,
): TypeNode {
  if (node.dotDotDotToken)
    return { kind: 'problem', problem: 'noJsonForm', text: `of a rest parameter (${node.getText()})` }
  if (!isRawBody) return withCompileErrors(reflector, readDeclaredType(reflector, type, node), type, node)
  if (admitsNull(type)) return { kind: 'union', members: [{ kind: 'file' }, { kind: 'null' }] }
  return { kind: 'file' }
}

function mayBeOmitted(node: ParameterDeclaration, type: Type): boolean {
  if (node.questionToken || node.initializer) return true
  return admitsUndefined(type)
}

/** What a `Principal<T>` parameter gets when nobody is signed in: nothing, null, or it cannot do without one. */
function whenAnonymous(node: ParameterDeclaration, type: Type): 'omit' | 'null' | 'required' {
  if (mayBeOmitted(node, type)) return 'omit'
  return admitsNull(type) ? 'null' : 'required'
}
