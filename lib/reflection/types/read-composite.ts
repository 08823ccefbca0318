import { SymbolFlags, type Type, TypeFlags, type UnionType } from 'typescript/sync'
import type { NamedType, TypeNode } from '../../manifest/type-node.js'
import { readDoc } from '../checker/docblock.js'
import { isBuiltIn, isBuiltInNamed } from '../checker/known-types.js'
import type { OpenType, Reflector } from '../checker/reflector.js'
import { innerTypes } from '../checker/type-parts.js'
import { readNamedSchema } from './libraries/read-named-schema.js'
import { readValueType } from './libraries/read-value-type.js'
import { nameType, type TypeName } from './name-type.js'
import { readList } from './read-list.js'
import { readObject } from './read-object.js'
import { readScalarOrBranded } from './read-scalar.js'
import { unreadableType } from './read-type.js'
import { admitsUndefined, readUnion, unionParts } from './read-union.js'
import { followAliases, type FollowedType } from './written-type.js'
import { parametersOf } from './written/reference.js'
import { rulesFingerprint } from './written/rules-fingerprint.js'
import { withDoc } from './written/with-written-rules.js'
import { writtenDeclarationOf } from './written/written-declaration.js'

/** How often a generic may contain itself with ever new arguments, as `interface Nest<T> { inner: Nest<T[]> }` does. */
const maxExpansions = 8

/**
 * A type that has parts: an object, a list or a union. One that has a name, or that contains itself, is stored once
 * in the manifest's `types`, and the result is a `ref` to it.
 */
export function readComposite(reflector: Reflector, type: Type, written: FollowedType | undefined): TypeNode {
  if (isJustOptional(type)) return readUnion(reflector, type, written)
  if (isListOfNamedObject(reflector, type)) return readStructure(reflector, type, written)
  const fingerprint = rulesFingerprint(reflector, written)
  const openKey = `${type.id} ${fingerprint}`
  // Without an annotation, the rules of a mapped type's fields may not be found, so that result is kept apart.
  const finishedKey = `${openKey} ${Boolean(written)}`
  const finished = reflector.finishedTypes.get(finishedKey)
  if (finished) return finished
  const enclosing = reflector.openTypes.get(openKey)
  if (enclosing) {
    enclosing.id ??= reserveAnonymousId(reflector)
    return { kind: 'ref', id: enclosing.id }
  }

  const symbolId = ownSymbolId(type)
  if (expandsForEver(reflector, symbolId)) return unreadableType(reflector, 'noJsonForm', type)
  const name = nameType(reflector, type, fingerprint ? written : undefined)
  const open: OpenType = { symbolId, id: name?.id }
  reflector.openTypes.set(openKey, open)
  const node = name
    ? defineNamedType(reflector, name, () => readNamed(reflector, type, name, written))
    : readAnonymous(reflector, type, written, open)
  reflector.openTypes.delete(openKey)

  // Lists, records and unions without a name are read anew each time, since the way they were written can add rules.
  const hasOnlyFields = node.kind === 'object' && !node.rest
  if (open.id || hasOnlyFields) reflector.finishedTypes.set(finishedKey, node)
  return node
}

/** Stores a named type in the manifest unless it is there already, and gives a `ref` to it. */
export function defineNamedType(
  reflector: Reflector,
  { id, name, file, declaration }: TypeName,
  read: () => TypeNode,
): TypeNode {
  if (!reflector.manifest.types[id]) {
    // The entry is stored before it is read, so that a type which contains itself finds it.
    const entry: NamedType = { name, file, type: { kind: 'never' } }
    reflector.manifest.types[id] = entry
    entry.type = withDoc(read(), declaration && readDoc(declaration))
  }
  return { kind: 'ref', id }
}

/** A type as the checker has it, without giving it a name or looking at how it was written. */
export function readUnnamed(reflector: Reflector, type: Type): TypeNode {
  return readScalarOrBranded(type) ?? readStructure(reflector, type, undefined)
}

/** True for `Tree | undefined`. Where `Tree` contains that union, `Tree` is the recursive type and the union is none. */
function isJustOptional(type: Type): type is UnionType {
  if (!type.isUnionType() || type.getAliasSymbol()) return false
  return admitsUndefined(type) && unionParts(type).length === 2
}

/** True for `Post[]`. Where `Post` leads back to that list, as through `author.posts`, `Post` is the recursive type. */
function isListOfNamedObject(reflector: Reflector, type: Type): boolean {
  if (!isBuiltInNamed(type.getSymbol(), 'Array') || type.getAliasSymbol()) return false
  const item = innerTypes(reflector, type)[0]?.getSymbol()
  return (
    item !== undefined &&
    Boolean(item.flags & (SymbolFlags.Class | SymbolFlags.Interface)) &&
    !isBuiltIn(item)
  )
}

/** The id of a type's alias, class or interface. Built-ins have none here, since `Array` may nest at any depth. */
function ownSymbolId(type: Type): number | undefined {
  const symbol = type.getAliasSymbol() ?? type.getSymbol()
  return isBuiltIn(symbol) ? undefined : symbol?.id
}

function expandsForEver({ openTypes }: Reflector, symbolId: number | undefined): boolean {
  if (!symbolId) return false
  const expansions = [...openTypes.values()].filter((open) => open.symbolId === symbolId)
  return expansions.length > maxExpansions
}

function readNamed(
  reflector: Reflector,
  type: Type,
  { declaration }: TypeName,
  use: FollowedType | undefined,
): TypeNode {
  // The place that uses a named type adds to its declaration only through type arguments, as in `Page<Mail>`.
  const isGeneric = !declaration || parametersOf(declaration).length > 0
  const written = isGeneric && use ? use : followDeclaration(reflector, type)
  const schema = written && readNamedSchema(reflector, type, written, () => readUnnamed(reflector, type))
  return schema ?? readStructure(reflector, type, written)
}

function readAnonymous(
  reflector: Reflector,
  type: Type,
  written: FollowedType | undefined,
  open: OpenType,
): TypeNode {
  const node = readStructure(reflector, type, written ?? followDeclaration(reflector, type))
  // It has been given an id meanwhile if one of its parts led back to it.
  if (!open.id) return node
  reflector.manifest.types[open.id]!.type = node
  return { kind: 'ref', id: open.id }
}

function followDeclaration(reflector: Reflector, type: Type): FollowedType | undefined {
  const written = writtenDeclarationOf(reflector, type)
  return written && followAliases(reflector, written)
}

/** An id such as `#7`, which `stabilizeAnonymousIds` replaces once the class is read. */
function reserveAnonymousId(reflector: Reflector): string {
  const id = `#${Object.keys(reflector.manifest.types).length}`
  reflector.manifest.types[id] = { name: 'Recursive', file: '', type: { kind: 'never' } }
  return id
}

function readStructure(reflector: Reflector, type: Type, written: FollowedType | undefined): TypeNode {
  if (type.isUnionType()) return readUnion(reflector, type, written)
  const isObject = type.flags & (TypeFlags.Object | TypeFlags.Intersection)
  if (!isObject) return unreadableType(reflector, 'noJsonForm', type)
  const list = readList(reflector, type, written)
  if (list) return list
  const node = readValueType(reflector, type, () => readObject(reflector, type, written))
  // A value class such as `Money` is made from text, so warnings about its fields do not apply.
  const isValueClass = node.kind === 'object' && node.text
  return isValueClass ? { ...node, doubts: undefined } : node
}
