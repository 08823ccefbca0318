import type { FieldAccess } from '../../attributes/metadata.js'
import { leadsToTest } from '../../graph/leads-to-test.js'
import { onceForEach } from '../../graph/once-for-each.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { Doc, FieldNode, ModelNode, ObjectNode, TypeNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

/** Whether a field with these `readOnly` and `writeOnly` marks is part of requests, or of responses. */
export function isVisibleIn(node: FieldNode, access: FieldAccess[], direction: Direction): boolean {
  const isReadOnly = access.includes('readOnly')
  if (direction === 'input') {
    const isGetter = node.getter || node.copied
    return !isReadOnly && !isGetter
  }
  const mayBeWriteOnly = access.includes('writeOnly') || node.namesake
  if (mayBeWriteOnly) return false
  if (node.type.kind === 'never') return false
  if (node.getter) return isReadOnly
  return true
}

/**
 * The `@readOnly` and `@writeOnly` tags of a field, of the declarations that it inherits from,
 * and of its type's aliases.
 */
export function taggedAccess(field: FieldNode, manifest: Manifest): FieldAccess[] {
  const { doc, loans: inherited = [], type } = field
  const access: FieldAccess[] = []
  if (doc || inherited.length > 0)
    access.push(...accessOfDocs([doc, ...inherited.map((source) => source.doc)]))
  addAccessOfAliases(access, type, manifest)
  return access
}

/** Most fields have no docblock anywhere, and a large app has thousands of them. So this makes no list for each node. */
function addAccessOfAliases(access: FieldAccess[], node: TypeNode, manifest: Manifest): void {
  if (node.doc || node.loans) access.push(...accessOfDocs(aliasDocs(node)))
  if (node.kind === 'array') addAccessOfAliases(access, node.items, manifest)
  if (node.kind === 'union') for (const member of node.members) addAccessOfAliases(access, member, manifest)
  if (node.kind !== 'ref') return
  const { type } = manifest.types[node.id]!
  const leadsToOthers = innerTypes(type, manifest).some(
    ({ kind }) => kind === 'ref' || kind === 'union' || kind === 'array',
  )
  if (type.kind !== 'ref' && !leadsToOthers) return addAccessOfAliases(access, type, manifest)
  for (const { mark, isMarked } of aliasTestsOf(manifest)) {
    if (isMarked(type)) access.push(mark)
  }
}

/** For each mark, whether some alias in a type has it, as `type Password = string` may in `Password | null`. */
const aliasTestsOf = onceForEach((manifest: Manifest) =>
  (['readOnly', 'writeOnly'] as const).map((mark) => ({
    mark,
    isMarked: leadsToTest((node: TypeNode) => ({
      passes: accessOfDocs(aliasDocs(node)).includes(mark),
      successors: innerTypes(node, manifest),
    })),
  })),
)

function accessOfDocs(docs: (Doc | undefined)[]): FieldAccess[] {
  const tags = docs.flatMap((doc) => doc?.tags ?? [])
  return tags.flatMap(([name]) => accessOfTag(name))
}

/** The type of what an object's `toJSON` gives, without the keys that are write-only fields of that object. */
export function withoutWriteOnlyKeys({ fields, json }: ObjectNode | ModelNode, manifest: Manifest): TypeNode {
  const result = json!.kind === 'ref' ? manifest.types[json!.id]!.type : json!
  if (result.kind !== 'object') return json!
  const isWriteOnly = (field: FieldNode): boolean => taggedAccess(field, manifest).includes('writeOnly')
  const secrets = fields.filter((field) => isWriteOnly(field) || field.column?.hidden).map(({ name }) => name)
  const isShownSecret = (field: FieldNode): boolean => secrets.includes(field.name) && !isWriteOnly(field)
  if (!result.fields.some(isShownSecret)) return json!
  return { ...result, fields: result.fields.filter((field) => !isShownSecret(field)) }
}

function accessOfTag(name: string): FieldAccess[] {
  // The case matters here, since JSDoc's own `@readonly` only forbids assignment.
  if (name === 'readOnly') return ['readOnly']
  if (name.toLowerCase() === 'writeonly') return ['writeOnly']
  return []
}

/**
 * The docblocks of the aliases that name a type. The docblock of another field does not count: `userId: User['id']`
 * takes that field's type, but is not read-only because of it.
 */
function aliasDocs({ doc, loans: inherited = [] }: TypeNode): (Doc | undefined)[] {
  const ofAliases = inherited.filter(({ member }) => member === undefined)
  return [doc, ...ofAliases.map((source) => source.doc)]
}

function innerTypes(node: TypeNode, manifest: Manifest): TypeNode[] {
  switch (node.kind) {
    case 'ref':
      return [manifest.types[node.id]!.type]
    case 'union':
      return node.members
    case 'array':
      return [node.items]
    default:
      return []
  }
}
