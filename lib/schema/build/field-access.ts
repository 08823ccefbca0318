import type { FieldAccess } from '../../attributes/metadata.js'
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
  // Most fields have no docblock anywhere, and a large app has thousands of them.
  const mayHaveTags = doc || inherited.length > 0 || mayHaveAliasDocs(type)
  if (!mayHaveTags) return []
  const docs = [doc, ...inherited.map((source) => source.doc), ...aliasDocs(type, manifest, new Set())]
  const tags = docs.flatMap((each) => each?.tags ?? [])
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

function mayHaveAliasDocs(node: TypeNode): boolean {
  if (node.doc || node.loans) return true
  switch (node.kind) {
    case 'ref':
      return true
    case 'union':
      return node.members.some(mayHaveAliasDocs)
    case 'array':
      return mayHaveAliasDocs(node.items)
    default:
      return false
  }
}

/**
 * The docblocks of the aliases in a type, such as that of `type Password = string` in `Password | null`. The docblock
 * of another field does not count: `userId: User['id']` takes that field's type, but is not read-only because of it.
 */
function aliasDocs(node: TypeNode, manifest: Manifest, seen: Set<TypeNode>): (Doc | undefined)[] {
  if (seen.has(node)) return []
  seen.add(node)
  const { loans: inherited = [] } = node
  const ofAliases = inherited.filter(({ member }) => member === undefined).map(({ doc }) => doc)
  const ofInnerTypes = innerTypes(node, manifest).flatMap((inner) => aliasDocs(inner, manifest, seen))
  return [node.doc, ...ofAliases, ...ofInnerTypes]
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
