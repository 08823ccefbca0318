import { SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { ObjectNode, TypeNode } from '../../manifest/type-node.js'
import { ancestry, isClass, isOwner, type Owner } from '../checker/class-chain.js'
import { isBinary, isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { readModel } from './columns/read-model.js'
import { mistakenType, pendingQueryWarnings, unreadablePendingQuery } from './mistaken-types.js'
import { demandsMethod, objectWarnings } from './object-warnings.js'
import { readFields } from './read-fields.js'
import { readJsonForm } from './read-json-form.js'
import { readIndexSignatures } from './read-index-signatures.js'
import { unreadableType } from './read-type.js'
import type { WrittenType } from './written-type.js'
import { withWarnings } from './written/with-written-rules.js'

const nominal = SymbolFlags.Class | SymbolFlags.Interface

export function readObject(reflector: Reflector, type: Type, writtenType: WrittenType | undefined): TypeNode {
  const mistaken = mistakenType(reflector, type)
  if (mistaken) return mistaken
  const symbol = type.getSymbol()
  const properties = type.getProperties()
  const toJson = properties.find(({ name }) => name === 'toJSON')
  const isPlatformObject = symbol && symbol.flags & nominal && isBuiltIn(symbol) && symbol.name !== 'Object'
  if (isBinary(type) || (isPlatformObject && !toJson) || isOnlyCalled(type))
    return unreadableType(reflector, 'noJsonForm', type)

  if (toJson && isDocument(toJson) && !type.isMappedType() && !type.getProperty('__model'))
    return readDocument(reflector, type, toJson)

  const owners = (type.isIntersectionType() ? type.getTypes() : [type]).flatMap(ownerOf)
  const unresolved = owners.map((owner) => ancestry(reflector, owner).unresolved).find(Boolean)
  if (unresolved)
    return {
      kind: 'problem',
      problem: 'unresolved',
      text: unresolved.getText(),
      at: reflector.at(unresolved),
    }

  const classes = owners.filter(isClass)
  const isInstance = classes.length > 0
  const holder = { type, written: writtenType, classes }
  const model = readModel(reflector, type, {
    fields: () => readFields(reflector, holder),
    json: () => readJsonForm(reflector, type, toJson!, true),
  })
  if (model) return model

  const node: ObjectNode = isPlatformObject
    ? { kind: 'object', fields: [{ name: symbol.name, type: unreadableType(reflector, 'noJsonForm', type) }] }
    : { kind: 'object', fields: readFields(reflector, holder) }
  if (isNarrowedObject(type))
    node.fields = node.fields.map((field) => ({
      ...field,
      type: { ...field.type, lenient: true },
      reshaped: true,
    }))
  if (classes.length === 1) node.class = registerValue(reflector, classes[0]!)
  const json = toJson && readJsonForm(reflector, type, toJson, isInstance || Boolean(isPlatformObject))
  if (json) node.json = json
  if (!isInstance || type.isIntersectionType() || mayHaveIndex(reflector, classes[0]!))
    Object.assign(node, readIndexSignatures(reflector, type, writtenType))
  if (!isInstance && node.fields.length === 0 && !node.rest && demandsMethod(type)) node.callable = true
  return (
    unreadablePendingQuery(type, node) ??
    withWarnings(node, ...objectWarnings(reflector, holder, node), ...pendingQueryWarnings(type, node))
  )
}

/** An ORM's record, such as Mongoose's, gives its data in several ways. Its own fields are the ORM's machinery. */
function isDocument(toJson: Symbol): boolean {
  return (
    isFromPackage(toJson) &&
    !isBuiltIn(toJson) &&
    new Set(toJson.declarations.map(({ index }) => index)).size > 1
  )
}

function readDocument(reflector: Reflector, type: Type, toJson: Symbol): TypeNode {
  const text = 'of a stored document, in a request,'
  const fix = 'Take a class or an interface with its fields, and make the document in the action.'
  const fields = [
    { name: 'toJSON', type: { kind: 'problem' as const, problem: 'noJsonForm' as const, text, fix } },
  ]
  return { kind: 'object', fields, json: readJsonForm(reflector, type, toJson, true), document: true }
}

/** `object & { … }`, as Kysely writes its types. */
function isNarrowedObject(type: Type): boolean {
  return type.isIntersectionType() && type.getTypes().some(({ flags }) => flags & TypeFlags.NonPrimitive)
}

function isOnlyCalled(type: Type): boolean {
  if (type.getProperties().length > 0) return false
  return type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0
}

/** Spares the checker a question for most classes. */
function mayHaveIndex(reflector: Reflector, node: Owner): boolean {
  const { chain, hasUnlistedBase: opaque } = ancestry(reflector, node)
  return opaque || chain.some(({ members }) => members.some(({ kind }) => kind === SyntaxKind.IndexSignature))
}

function ownerOf(type: Type): Owner[] {
  const symbol = type.getSymbol()
  if (!symbol || !(symbol.flags & nominal) || isBuiltIn(symbol)) return []
  const declaration = (
    symbol.flags & SymbolFlags.Class ? symbol.valueDeclaration : symbol.declarations[0]
  )?.resolve()
  return declaration && isOwner(declaration) ? [declaration] : []
}
