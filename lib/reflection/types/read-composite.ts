import { SymbolFlags, type Type, TypeFlags, type UnionType } from 'typescript/sync'
import type { Doc, NamedType, TypeNode } from '../../manifest/type-node.js'
import { readDoc } from '../checker/docblock.js'
import { isBuiltIn, isBuiltInNamed } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { declarationId } from '../checker/register-value.js'
import { innerTypes } from '../checker/type-parts.js'
import type { OpenType, TypeWalk } from '../checker/type-walk.js'
import { readNamedSchema } from './libraries/read-named-schema.js'
import { readValueType } from './libraries/read-value-type.js'
import { nameType, type TypeName } from './name-type.js'
import { readList } from './read-list.js'
import { readObject } from './read-object.js'
import { readScalarOrBranded } from './read-scalar.js'
import { unreadableType } from './read-type.js'
import { admitsUndefined, readUnion, unionParts } from './read-union.js'
import { expandsForEver, ownSymbolId } from './walk/expands-for-ever.js'
import { isLarge } from './walk/is-large.js'
import { countGenerated, readWhole } from './walk/read-whole.js'
import { followAliases, type FollowedType } from './written-type.js'
import { inheritedRulesOf } from './written/declared-rules.js'
import { parametersOf } from './written/reference.js'
import { rulesFingerprint } from './written/rules-fingerprint.js'
import { componentOf, descriptionOf, type SchemaComponent } from './written/schema-components.js'
import { withDoc, withInheritedRules } from './written/with-written-rules.js'
import { writtenDeclarationOf } from './written/written-declaration.js'

/** Below this many types, a named one is read later. Below twice as many, one without a name is too, and gets an id. */
const maxDepth = 40

/** A type that is about to be read, and its key among the open types. */
interface Visit {
  key: string
  open: OpenType
}

/**
 * A type that has parts: an object, a list or a union. One that has a name, or that contains itself, is stored once
 * in the manifest's `types`, and the result is a `ref` to it.
 */
export function readComposite(reflector: Reflector, type: Type, written: FollowedType | undefined): TypeNode {
  const { walk } = reflector
  if (!walk) return readWhole(reflector, type, () => readComposite(reflector, type, written))
  const component = componentOf(reflector, type, written)
  if (component) return readComponent(reflector, walk, type, component)
  if (isJustOptional(type)) return readUnion(reflector, type, written)
  if (isListOfNamedObject(reflector, type)) return readStructure(reflector, type, written)

  const fingerprint = rulesFingerprint(reflector, written)
  const key = `${type.id} ${fingerprint}`
  // Without an annotation, the rules of a mapped type's fields may not be found, so that result is kept apart.
  const finishedKey = `${key} ${Boolean(written)}`
  const finished = reflector.finishedTypes.get(finishedKey)
  if (finished) return finished
  const enclosing = walk.openTypes.get(key)
  if (enclosing) {
    enclosing.id ??= addAnonymousType(reflector, 'Recursive')
    return { kind: 'ref', id: enclosing.id }
  }

  const open: OpenType = { type, symbolId: ownSymbolId(type), outer: walk.innermost }
  if (expandsForEver(reflector, open)) return unreadableType(reflector, 'noJsonForm', type)
  const name = nameType(reflector, type, fingerprint ? written : undefined)
  const node = name
    ? readStored(reflector, walk, { key, open }, name, () => readNamed(reflector, type, name, written))
    : readAnonymous(reflector, walk, { key, open }, written)

  // Lists, records and unions without a name are read anew each time, since the way they were written can add rules.
  const hasOnlyFields = node.kind === 'object' && !node.rest
  if (open.id || hasOnlyFields) reflector.finishedTypes.set(finishedKey, node)
  return node
}

/** Stores a named type in the manifest unless it is there already, and gives a `ref` to it. */
export function defineNamedType(reflector: Reflector, name: TypeName, node: TypeNode): TypeNode {
  if (!reflector.manifest.types[name.id]) addEntry(reflector, name).type = withDoc(node, docOfName(name))
  return { kind: 'ref', id: name.id }
}

/** The entry is stored before it is read, so that a type which contains itself finds it. */
function addEntry({ manifest, walk }: Reflector, { id, name, file }: TypeName): NamedType {
  const entry: NamedType = { name, file, type: { kind: 'never' } }
  manifest.types[id] = entry
  walk?.addedIds.push(id)
  return entry
}

/** Gives an id such as `#7`, which `stabilizeAnonymousIds` replaces once the class is read. */
function addAnonymousType(reflector: Reflector, name: 'Recursive' | 'Unnamed'): string {
  const id = nextAnonymousId(reflector)
  addEntry(reflector, { id, name, file: '' })
  return id
}

function nextAnonymousId(reflector: Reflector): string {
  reflector.anonymousCount++
  return `#${reflector.anonymousCount}`
}

function docOfName({ declaration }: TypeName): Doc | undefined {
  return declaration && readDoc(declaration)
}

/** Reads a type into the manifest's `types`, now or, if the call stack is deep, later. */
function readStored(
  reflector: Reflector,
  walk: TypeWalk,
  { key, open }: Visit,
  name: TypeName,
  read: () => TypeNode,
): TypeNode {
  open.id = name.id
  const ref: TypeNode = { kind: 'ref', id: name.id }
  if (reflector.manifest.types[name.id]) return ref
  const entry = addEntry(reflector, name)
  const fill = (): void => {
    entry.type = withDoc(walk.inside(key, open, read), docOfName(name))
  }
  if (walk.depth < maxDepth) {
    fill()
    return ref
  }
  // Whoever looks meanwhile for an `any` in it must not be told that it has none.
  entry.type = { kind: 'unknown' }
  walk.postpone(fill)
  return ref
}

function readComponent(
  reflector: Reflector,
  walk: TypeWalk,
  type: Type,
  component: SchemaComponent,
): TypeNode {
  const { name, member, annotation } = component
  const file = reflector.fileOf(member)
  const id = declarationId(reflector, member)
  const open: OpenType = { type, outer: walk.innermost }
  return readStored(reflector, walk, { key: id, open }, { id, name, file }, () => {
    const written = followAliases(reflector, { node: annotation })
    const node = withDoc(readStructure(reflector, type, written), descriptionOf(component))
    return withInheritedRules(node, inheritedRulesOf(reflector, [member]))
  })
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
  walk: TypeWalk,
  visit: Visit,
  written: FollowedType | undefined,
): TypeNode {
  const { key, open } = visit
  const read = (): TypeNode =>
    readStructure(reflector, open.type, written ?? followDeclaration(reflector, open.type))
  if (walk.depth >= 2 * maxDepth)
    return readStored(
      reflector,
      walk,
      visit,
      { id: nextAnonymousId(reflector), name: 'Unnamed', file: '' },
      read,
    )
  const node = walk.inside(key, open, read)
  // It has been given an id meanwhile if one of its parts led back to it.
  if (!open.id && open.outer && isLarge(node)) open.id = addAnonymousType(reflector, 'Unnamed')
  if (!open.id) return node
  reflector.manifest.types[open.id]!.type = node
  return { kind: 'ref', id: open.id }
}

function followDeclaration(reflector: Reflector, type: Type): FollowedType | undefined {
  const written = writtenDeclarationOf(reflector, type)
  return written && followAliases(reflector, written)
}

function readStructure(reflector: Reflector, type: Type, written: FollowedType | undefined): TypeNode {
  if (type.isUnionType()) return readUnion(reflector, type, written)
  const isObject = type.flags & (TypeFlags.Object | TypeFlags.Intersection)
  if (!isObject) return unreadableType(reflector, 'noJsonForm', type)
  const list = readList(reflector, type, written)
  const node = list ?? readValueType(reflector, type, () => readObject(reflector, type, written))
  if (reflector.walk) countGenerated(reflector.walk, type, node)
  // A value class such as `Money` is made from text, so warnings about its fields do not apply.
  const isValueClass = node.kind === 'object' && node.text
  return isValueClass ? { ...node, doubts: undefined } : node
}
