import type { ParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { ParameterNode } from '../../manifest/parameter-node.js'
import type { Doc, FieldNode } from '../../manifest/type-node.js'
import { mergeDocs, readDoc } from '../checker/docblock.js'
import { fastifyRole } from '../checker/known-types.js'
import { readDefault } from '../checker/read-default.js'
import type { Reflector } from '../checker/reflector.js'
import { readDeclaredType } from '../types/read-fields.js'
import { admitsUndefined } from '../types/read-union.js'

export function readParameter(
  reflector: Reflector,
  node: ParameterDeclaration,
  type: Type,
  actionDoc: Doc | undefined,
): ParameterNode {
  const name = is.isIdentifier(node.name) ? node.name.text : 'body'
  const injected = fastifyRole(admitsUndefined(type) ? type.getNonNullableType() : type)
  if (injected) return { name, injected }

  const field: FieldNode = {
    name,
    at: reflector.at(node),
    type: node.dotDotDotToken
      ? { kind: 'problem', problem: 'noJsonForm', text: `of a rest parameter (${node.getText()})` }
      : readDeclaredType(reflector, type, node),
  }
  const initial = readDefault(reflector, node.initializer)
  if (initial) field.default = initial
  else if (node.questionToken || node.initializer || admitsUndefined(type)) field.optional = true
  const doc = mergeDocs([paramDoc(actionDoc, name), readDoc(node)])
  if (doc) field.doc = doc
  return field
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
    } else if (name !== 'deprecated') found?.tags!.push([name, text])
  }
  return found
}
