import { SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { FieldNode, ObjectNode, TypeNode } from '../../manifest/type-node.js'
import { ancestry, isClass, isOwner, type Owner } from '../checker/class-chain.js'
import { isBinary, isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { intersectionMembers } from '../checker/type-parts.js'
import { withErrorsBehind } from './broken/with-compile-errors.js'
import { readModel } from './columns/read-model.js'
import { decoratedObjectWarnings } from './entities/decorated-object-warnings.js'
import { attributesOf, readOrmModel } from './entities/read-orm-model.js'
import { mistakenType, pendingQueryWarnings, unreadablePendingQuery } from './mistaken-types.js'
import { demandsMethod, objectWarnings } from './object-warnings.js'
import { type ContainingType, readFields } from './read-fields.js'
import { readIndexSignatures } from './read-index-signatures.js'
import { readJsonForm } from './read-json-form.js'
import { unreadableType } from './read-type.js'
import type { WrittenType } from './written-type.js'
import { removedCommentsWarnings } from './written/removed-comments.js'
import { withWarnings } from './written/with-written-rules.js'

const classOrInterface = SymbolFlags.Class | SymbolFlags.Interface

/** An object type that is no list: a class, an interface, a type literal, a mapped type or an intersection of those. */
export function readObject(reflector: Reflector, type: Type, written: WrittenType | undefined): TypeNode {
  const mistaken = mistakenType(reflector, type)
  if (mistaken) return mistaken
  const toJson = type.getProperties().find(({ name }) => name === 'toJSON')
  if (lacksJsonForm(type, toJson)) return unreadableType(reflector, 'noJsonForm', type)

  const owners = intersectionMembers(type).flatMap((part) => declarationOf(part) ?? [])
  const container: ContainingType = { type, written, classes: owners.filter(isClass) }
  const stored = toJson && readStored(reflector, container, toJson)
  if (stored) return stored
  const unresolved = unresolvedBase(reflector, owners)
  if (unresolved) return unresolved

  const model = readModel(reflector, type, {
    fields: () => readFields(reflector, container),
    json: () => readJsonForm(reflector, type, toJson!, true),
  })
  if (model) return model

  const node = readObjectNode(reflector, container, toJson)
  const pendingQuery = unreadablePendingQuery(reflector, type, node)
  if (pendingQuery) return pendingQuery
  return withWarnings(
    node,
    ...objectWarnings(reflector, container, node),
    ...pendingQueryWarnings(reflector, type, node),
    ...decoratedObjectWarnings(reflector, container),
    ...removedCommentsWarnings(reflector, filesDeclaringFields(type)),
  )
}

function filesDeclaringFields(type: Type): string[] {
  return type.getProperties().flatMap(({ declarations }) => declarations.map(({ path }) => path))
}

function readObjectNode(
  reflector: Reflector,
  container: ContainingType,
  toJson: Symbol | undefined,
): ObjectNode {
  const { type, written, classes } = container
  const isClassInstance = classes.length > 0
  const node: ObjectNode = { kind: 'object', fields: readObjectFields(reflector, container) }
  if (classes.length === 1) node.class = registerValue(reflector, classes[0]!)
  const json = toJson && readJsonForm(reflector, type, toJson, isClassInstance || isPlatformObject(type))
  if (json) node.json = json
  if (mayHaveIndexSignature(reflector, container))
    Object.assign(node, readIndexSignatures(reflector, type, written))
  const hasData = node.fields.length > 0 || node.rest
  if (!isClassInstance && !hasData && demandsMethod(type)) node.callable = true
  return node
}

function readObjectFields(reflector: Reflector, container: ContainingType): FieldNode[] {
  const { type } = container
  // A built-in that has `toJSON` can be sent as that. This field stops start-up if a request should make one.
  if (isPlatformObject(type))
    return [{ name: type.getSymbol()!.name, type: unreadableType(reflector, 'noJsonForm', type) }]
  const fields = readFields(reflector, container)
  if (!isIntersectedWithObject(type)) return fields
  return fields.map((field) => ({ ...field, type: { ...field.type, lenient: true }, reshaped: true }))
}

/** A built-in class or interface, such as `RegExp` or `Error`. `Object` only says that a value is not null. */
function isPlatformObject(type: Type): boolean {
  const symbol = type.getSymbol()
  if (!symbol || symbol.name === 'Object') return false
  return Boolean(symbol.flags & classOrInterface) && isBuiltIn(symbol)
}

function lacksJsonForm(type: Type, toJson: Symbol | undefined): boolean {
  if (isBinary(type)) return true
  if (isPlatformObject(type) && !toJson) return true
  return isFunctionType(type)
}

function isFunctionType(type: Type): boolean {
  if (type.getProperties().length > 0) return false
  return type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0
}

/** An ORM's record, such as a Mongoose document. It is known by a package's `toJSON` with several overloads. */
function isStoredDocument(type: Type, toJson: Symbol): boolean {
  if (!isFromPackage(toJson) || isBuiltIn(toJson)) return false
  const overloads = new Set(toJson.declarations.map(({ index }) => index))
  if (overloads.size <= 1) return false
  return !type.isMappedType() && !type.getProperty('__model')
}

/** The field that stops start-up if a request should make an ORM's record. */
const refusalInRequests: FieldNode = {
  name: 'toJSON',
  type: {
    kind: 'problem',
    problem: 'noJsonForm',
    text: 'of a stored document, in a request,',
    fix: 'Take a class or an interface with its fields, and make the document in the action.',
  },
  doc: { tags: [['writeOnly', '']] },
}

/** A record whose own fields are an ORM's internals. It is sent as its attributes, or else as its `toJSON`. */
function readStored(reflector: Reflector, container: ContainingType, toJson: Symbol): TypeNode | undefined {
  const { type } = container
  const attributes = attributesOf(reflector, type)
  const model = attributes && readOrmModel(reflector, container, attributes)
  if (model) {
    const node: TypeNode = { ...model, fields: [refusalInRequests, ...model.fields], newlyRead: true }
    if (!isFromPackage(toJson)) node.json = readJsonForm(reflector, type, toJson, true)
    return withWarnings(node, ...decoratedObjectWarnings(reflector, container))
  }
  if (!isStoredDocument(type, toJson)) return undefined
  return {
    kind: 'object',
    fields: [refusalInRequests],
    json: readJsonForm(reflector, type, toJson, true),
    document: true,
  }
}

/** The node for a type whose `extends Base` does not resolve, and whose inherited fields would be missing unseen. */
function unresolvedBase(reflector: Reflector, owners: Owner[]): TypeNode | undefined {
  const base = owners.map((owner) => ancestry(reflector, owner).unresolved).find(Boolean)
  if (!base) return undefined
  const node: TypeNode = {
    kind: 'problem',
    problem: 'unresolved',
    text: base.getText(),
    at: reflector.at(base),
  }
  return withErrorsBehind(reflector, node, [base])
}

/** `object & { … }`, as Kysely writes its types. */
function isIntersectedWithObject(type: Type): boolean {
  return type.isIntersectionType() && type.getTypes().some(({ flags }) => flags & TypeFlags.NonPrimitive)
}

/** For most classes the syntax shows that there is no `[key: string]: T`, which spares the checker a question. */
function mayHaveIndexSignature(reflector: Reflector, { type, classes }: ContainingType): boolean {
  if (classes.length === 0 || type.isIntersectionType()) return true
  const { chain, hasUnlistedBase } = ancestry(reflector, classes[0]!)
  if (hasUnlistedBase) return true
  return chain.some(({ members }) => members.some(({ kind }) => kind === SyntaxKind.IndexSignature))
}

/** The class or interface that declares a type, unless it is built in. */
function declarationOf(type: Type): Owner | undefined {
  const symbol = type.getSymbol()
  if (!symbol || isBuiltIn(symbol)) return undefined
  if (!(symbol.flags & classOrInterface)) return undefined
  // A class may be merged with an interface that is declared before it.
  const handle = symbol.flags & SymbolFlags.Class ? symbol.valueDeclaration : symbol.declarations[0]
  const declaration = handle?.resolve()
  return declaration && isOwner(declaration) ? declaration : undefined
}
