import { type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode, UnreadableReason } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { admitsNull } from '../checker/type-parts.js'
import { nodeId } from '../names/node-id.js'
import { readOrmType } from './entities/read-orm-type.js'
import { readNamedSchema } from './libraries/read-named-schema.js'
import { fixOfUnresolved } from './mistaken-types.js'
import { nameDeclaration } from './name-type.js'
import { defineNamedType, readComposite, readUnnamed } from './read-composite.js'
import { readEmpty } from './read-empty.js'
import { readFlags } from './read-flags.js'
import { readMappedValue } from './read-mapped-value.js'
import { readReducedUnion } from './read-reduced-union.js'
import { readScalar, readScalarOrBranded } from './read-scalar.js'
import { followAliases, type FollowedType, type WrittenType } from './written-type.js'
import { withoutMapping } from './written/mapped-types.js'
import { withWrittenRules } from './written/with-written-rules.js'

/**
 * The manifest's node for a type. The checker's `type` says what the values are. `written` is the annotation, where
 * there is one, and leads to rules that the checker has dropped: `Mail` and `string` are one type to it.
 */
export function readType(reflector: Reflector, type: Type, written?: WrittenType): TypeNode {
  if (type.isErrorType()) return unresolvedType(reflector, type, written)
  if (type.isTypeParameter() && type.isThisType) return readType(reflector, type.getConstraint()!)
  if (type.isSubstitutionType()) return readType(reflector, type.getBaseType(), written)
  if (!written) return readByKind(reflector, type, undefined)
  if (!isReadAlikeEverywhere(type, written)) return readWritten(reflector, type, written)

  const key = `${type.id} as ${nodeId(written.node)}`
  const node = reflector.finishedTypes.get(key) ?? readWritten(reflector, type, written)
  reflector.finishedTypes.set(key, node)
  return node
}

/** True for a field's own `string | Person[]`, which is met again in each type that inherits the field. */
function isReadAlikeEverywhere(type: Type, { bindings, isIndirect, key, member }: WrittenType): boolean {
  return type.isUnionType() && !bindings?.size && !isIndirect && key === undefined && !member
}

function readWritten(reflector: Reflector, type: Type, written: WrittenType): TypeNode {
  const followed = followToRules(reflector, type, written)
  const schema = readSchema(reflector, type, followed)
  if (schema) return schema
  return withWrittenRules(reflector, readByKind(reflector, type, followed), type, followed)
}

/** Asks each reader in turn. One gives nothing for a type that is not of its kind, and the last refuses what is left. */
function readByKind(reflector: Reflector, type: Type, written: FollowedType | undefined): TypeNode {
  const reducedUnion = readReducedUnion(reflector, type, written)
  if (reducedUnion) return reducedUnion
  // An enum with one member is a literal, and no union.
  const [flags] = type.isLiteralType() ? readFlags(reflector, [type]).nodes : []
  if (flags) return flags
  const scalar = readScalarOrBranded(type)
  if (scalar) return scalar
  const mappedValue = readMappedValue(reflector, type, written)
  if (mappedValue) return mappedValue
  const empty = readEmpty(reflector, type, written)
  if (empty) return empty
  return readOrmType(reflector, type) ?? readComposite(reflector, type, written)
}

/** The node for a type that cannot be read. It stops start-up only if a route depends on it. */
export function unreadableType(reflector: Reflector, reason: UnreadableReason, type: Type): TypeNode {
  return { kind: 'problem', problem: reason, text: reflector.checker.typeToString(type) }
}

function unresolvedType(reflector: Reflector, type: Type, written: WrittenType | undefined): TypeNode {
  if (!written) return unreadableType(reflector, 'unresolved', type)
  let text = written.node.getText()
  // An annotation that resolves by itself is in order. The checker gave up inside a recursive mapped type.
  const isTooDeep = !written.bindings && !reflector.typeAt(written.node).isErrorType()
  if (isTooDeep) text += ', which a mapped type has made too deep for the compiler,'
  const node: TypeNode = { kind: 'problem', problem: 'unresolved', text }
  const fix = fixOfUnresolved(reflector, written)
  if (fix) node.fix = fix
  return node
}

/** Follows aliases, and mapped types that have changed nothing: `Partial<Mail>` is still the text `Mail`. */
function followToRules(reflector: Reflector, type: Type, written: WrittenType): FollowedType {
  const followed = followAliases(reflector, written)
  return mayHaveBeenMapped(reflector, type) ? followed : withoutMapping(reflector, followed)
}

/** Whether a mapped type may have changed this type. A union may hold objects, so its members are asked one by one later. */
function mayHaveBeenMapped(reflector: Reflector, type: Type): boolean {
  if (type.isUnionType() || type.isIntersectionType()) return !readScalarOrBranded(type)
  if (!type.isMappedType()) return false
  const hasMembers = type.getProperties().length > 0 || type.getIndexInfos().length > 0
  return hasMembers && !readMappedValue(reflector, type, undefined)
}

/** The node for a type that names a library's schema. With `type SignUp = z.infer<typeof S>`, it is named `SignUp`. */
function readSchema(reflector: Reflector, type: Type, written: FollowedType): TypeNode | undefined {
  const found = readNamedSchema(reflector, type, written, () => readUnnamed(reflector, type))
  if (!found || hasGainedNull(reflector, type, written)) return undefined
  // With a `path` and a `type` to fall back on, a schema that is not exported is a warning and not an error.
  const needsFallback = written.isIndirect && isUnexportedTypeBox(reflector, found)
  const node = needsFallback ? { path: [], type: readUnnamed(reflector, type), ...found } : found
  const alias = written.aliases.findLast(({ typeParameters }) => !typeParameters)
  if (!alias || readScalar(type)) return node
  return defineNamedType(reflector, nameDeclaration(reflector, alias, [])!, node)
}

function isUnexportedTypeBox({ manifest }: Reflector, node: TypeNode): boolean {
  return node.kind === 'schema' && !manifest.values[node.value]!.export
}

/**
 * True for a field of `{ [K in keyof T]: T[K] | null }` whose declared type names a schema without null. The union
 * must then be read first, and the schema as one of its members.
 */
function hasGainedNull(reflector: Reflector, type: Type, { node }: WrittenType): boolean {
  if (!isUnionWithNull(type)) return false
  const declared = reflector.typeAt(node)
  const dependsOnTypeParameter = declared.flags & TypeFlags.InstantiableNonPrimitive
  return !isUnionWithNull(declared) && !dependsOnTypeParameter
}

function isUnionWithNull(type: Type): boolean {
  return type.isUnionType() && admitsNull(type)
}
