import { type Type, TypeFlags, type UnionType } from 'typescript/sync'
import type { UnreadableReason, TypeNode } from '../../manifest/type-node.js'
import { readDoc } from '../checker/docblock.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { readNamedSchema } from './libraries/read-named-schema.js'
import { readValueType } from './libraries/read-value-type.js'
import { fixOfUnresolved } from './mistaken-types.js'
import { nameDeclaration, nameType, type TypeName } from './name-type.js'
import { readReducedUnion } from './read-reduced-union.js'
import { readEmpty } from './read-empty.js'
import { readList } from './read-list.js'
import { readMappedValue } from './read-mapped-value.js'
import { readObject } from './read-object.js'
import { readBranded, readScalar } from './read-scalar.js'
import { admitsUndefined, readUnion, unionParts } from './read-union.js'
import { followAliases, type FollowedType, type WrittenType } from './written-type.js'
import { rulesFingerprint } from './written/rules-fingerprint.js'
import { writtenDeclarationOf } from './written/written-declaration.js'
import { parametersOf } from './written/reference.js'
import { withoutMapping } from './written/mapped-types.js'
import { withDoc, withWrittenRules } from './written/with-written-rules.js'

/** How often one generic may contain itself with ever new arguments before we call it endless. */
const maxExpansions = 8

/** Each reader gives nothing for a type that it does not know to be its own. What none claims is a problem. */
export function readType(reflector: Reflector, type: Type, written?: WrittenType): TypeNode {
  if (type.isErrorType()) return unresolved(reflector, type, written)
  if (type.isTypeParameter() && type.isThisType) return readType(reflector, type.getConstraint()!)
  if (type.isSubstitutionType()) return readType(reflector, type.getBaseType(), written)
  const followed = written && followAliases(reflector, written)
  const writtenType =
    followed && !isMappedObject(reflector, type) ? withoutMapping(reflector, followed) : followed
  const schema = writtenType && readSchema(reflector, type, writtenType)
  if (schema) return schema

  const node =
    readReducedUnion(reflector, type, writtenType) ??
    readScalar(type) ??
    readBranded(type) ??
    readMappedValue(reflector, type, writtenType) ??
    readEmpty(reflector, type, writtenType) ??
    readComposite(reflector, type, writtenType)
  return writtenType ? withWrittenRules(reflector, node, type, writtenType) : node
}

export function unreadableType(reflector: Reflector, kind: UnreadableReason, type: Type): TypeNode {
  return { kind: 'problem', problem: kind, text: reflector.checker.typeToString(type) }
}

/** The checker also gives up on a type that is in order, once a recursive mapped type has gone too deep into it. */
function unresolved(reflector: Reflector, type: Type, writtenType: WrittenType | undefined): TypeNode {
  if (!writtenType) return unreadableType(reflector, 'unresolved', type)
  const isTooDeep = !writtenType.bindings && !reflector.typesAt([writtenType.node])[0]!.isErrorType()
  const text =
    writtenType.node.getText() +
    (isTooDeep ? ', which a mapped type has made too deep for the compiler,' : '')
  const fix = fixOfUnresolved(reflector, writtenType)
  return { kind: 'problem', problem: 'unresolved', text, ...(fix && { fix }) }
}

/** A union is left to its members. */
function isMappedObject(reflector: Reflector, type: Type): boolean {
  if (type.isUnionType() || type.isIntersectionType()) return !readScalar(type) && !readBranded(type)
  if (!type.isMappedType()) return false
  const hasMembers = type.getProperties().length > 0 || type.getIndexInfos().length > 0
  return hasMembers && !readMappedValue(reflector, type, undefined)
}

function readSchema(reflector: Reflector, type: Type, writtenType: FollowedType): TypeNode | undefined {
  const found = readNamedSchema(reflector, type, writtenType, () => readUnnamed(reflector, type))
  if (!found || hasGainedNull(reflector, type, writtenType)) return undefined
  // With a path and a type, a schema that is not exported is reported and does not stop start-up.
  const mayBeUnexported =
    writtenType.isIndirect && found.kind === 'schema' && !reflector.manifest.values[found.value]!.export
  const node = mayBeUnexported ? { path: [], type: readUnnamed(reflector, type), ...found } : found
  const alias = writtenType.aliases.findLast(({ typeParameters }) => !typeParameters)
  if (!alias || readScalar(type)) return node
  return define(reflector, nameDeclaration(reflector, alias, [])!, () => node)
}

/** A mapped type or a column may add null to a schema's type. The union is then read first. */
function hasGainedNull(reflector: Reflector, type: Type, { node }: WrittenType): boolean {
  const hasNull = (each: Type): boolean =>
    each.isUnionType() && each.getTypes().some(({ flags }) => flags & TypeFlags.Null)
  if (!hasNull(type)) return false
  const [written] = reflector.typesAt([node])
  return !hasNull(written!) && !(written!.flags & TypeFlags.InstantiableNonPrimitive)
}

function readUnnamed(reflector: Reflector, type: Type): TypeNode {
  return readScalar(type) ?? readBranded(type) ?? readStructure(reflector, type, undefined)
}

function define(
  reflector: Reflector,
  { id, name, file, declaration }: TypeName,
  read: () => TypeNode,
): TypeNode {
  if (!reflector.manifest.types[id]) {
    const entry = (reflector.manifest.types[id] = { name, file, type: { kind: 'never' } as TypeNode })
    entry.type = withDoc(read(), declaration && readDoc(declaration))
  }
  return { kind: 'ref', id }
}

function readComposite(reflector: Reflector, type: Type, writtenType: FollowedType | undefined): TypeNode {
  if (isJustOptional(type)) return readUnion(reflector, type, writtenType)
  const rules = rulesFingerprint(reflector, writtenType)
  const identity = `${type.id} ${rules}`
  // Without a writtenType, the rules of a mapped type's fields may not be found.
  const reading = `${identity} ${Boolean(writtenType)}`
  const known = reflector.finishedTypes.get(reading)
  if (known) return known
  const reopened = reflector.openTypes.get(identity)
  if (reopened) return { kind: 'ref', id: (reopened.id ??= reserveAnonymous(reflector)) }

  const symbol = type.getAliasSymbol() ?? type.getSymbol()
  const generic = isBuiltIn(symbol) ? undefined : symbol?.id
  const depth = [...reflector.openTypes.values()].filter(
    (each) => generic && each.symbolId === generic,
  ).length
  if (depth > maxExpansions) return unreadableType(reflector, 'noJsonForm', type)

  const name = nameType(reflector, type, rules ? writtenType : undefined)
  const state = { symbolId: generic, id: name?.id }
  reflector.openTypes.set(identity, state)
  let node: TypeNode
  if (name) {
    node = define(reflector, name, () => readNamed(reflector, type, name, writtenType))
  } else {
    node = readStructure(reflector, type, writtenType ?? declaredForm(reflector, type))
    if (state.id) {
      reflector.manifest.types[state.id]!.type = node
      node = { kind: 'ref', id: state.id }
    }
  }
  reflector.openTypes.delete(identity)
  // Other types are read anew each time, since the way they were written can add rules.
  if (state.id || (node.kind === 'object' && !node.rest)) reflector.finishedTypes.set(reading, node)
  return node
}

/** `T | undefined` needs no name of its own where `T` contains itself. */
function isJustOptional(type: Type): type is UnionType {
  if (!type.isUnionType() || type.getAliasSymbol()) return false
  return admitsUndefined(type) && unionParts(type).length === 2
}

/** Only its type arguments can add to what the declaration of a named type says. */
function readNamed(
  reflector: Reflector,
  type: Type,
  { declaration }: TypeName,
  writtenType?: FollowedType,
): TypeNode {
  const isGeneric = !declaration || parametersOf(declaration).length > 0
  const own = (isGeneric && writtenType) || declaredForm(reflector, type)
  const schema = own && readNamedSchema(reflector, type, own, () => readUnnamed(reflector, type))
  return schema ?? readStructure(reflector, type, own)
}

function declaredForm(reflector: Reflector, type: Type): FollowedType | undefined {
  const writtenType = writtenDeclarationOf(reflector, type)
  return writtenType && followAliases(reflector, writtenType)
}

function reserveAnonymous(reflector: Reflector): string {
  const id = `#${Object.keys(reflector.manifest.types).length}`
  reflector.manifest.types[id] = { name: 'Recursive', file: '', type: { kind: 'never' } }
  return id
}

function readStructure(reflector: Reflector, type: Type, writtenType: FollowedType | undefined): TypeNode {
  if (type.isUnionType()) return readUnion(reflector, type, writtenType)
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)))
    return unreadableType(reflector, 'noJsonForm', type)
  const node =
    readList(reflector, type, writtenType) ??
    readValueType(reflector, type, () => readObject(reflector, type, writtenType))
  // A value class is made from text, so its lack of fields does not matter.
  return node.kind === 'object' && node.text ? { ...node, doubts: undefined } : node
}
