import { type ClassLikeDeclaration, SyntaxKind } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { FieldNode, ModelNode, TypeNode } from '../../../manifest/type-node.js'
import { isClass } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { registerValue } from '../../checker/register-value.js'
import { intersectionMembers } from '../../checker/type-parts.js'
import { mayHaveAttributes } from '../written/declared-rules.js'
import { columnsOf, modelArguments } from './tables.js'

/** The instance type of a model class, and that class. */
interface ModelInstance {
  record: Type
  declaration: ClassLikeDeclaration
}

/**
 * An instance of a model class, alone or as in `Author & { posts: Post[] }`. Nothing, for any other type.
 * `read` reads the type's fields and its `toJSON` as for any other object.
 */
export function readModel(
  reflector: Reflector,
  type: Type,
  read: { fields(): FieldNode[]; json(): TypeNode | undefined },
): ModelNode | undefined {
  // The list is fetched anyway, where `getProperty` would be another round trip.
  if (!type.getProperties().some(({ name }) => name === '__model')) return undefined
  const instances = intersectionMembers(type).flatMap((part) => asModelInstance(part) ?? [])
  if (instances.length !== 1) return undefined
  const { record, declaration } = instances[0]!
  const table = modelArguments(reflector, record)?.[0]

  const fields = read.fields()
  const intersected = fields.filter(({ name }) => !record.getProperty(name))
  // Like a getter, a field that the model class adds to its columns is only sent if it is marked as read-only.
  const classFields = fields
    .filter((field) => field.owner && !isColumn(reflector, table, field))
    .filter((field) => mayBeReadOnly(reflector, record, field))
    .map((field): FieldNode => ({ ...field, getter: true }))
  const hasOwnJson = hasToJsonMethod(record)

  const node: ModelNode = {
    kind: 'model',
    class: registerValue(reflector, declaration),
    fields: fields.filter((field) => isColumn(reflector, table, field) && !field.owner),
  }
  const added = [...classFields, ...intersected]
  if (added.length > 0) node.added = added
  if (hasOwnJson) node.json = read.json()
  return node
}

function asModelInstance(record: Type): ModelInstance | undefined {
  const declaration = record.getSymbol()?.valueDeclaration?.resolve()
  if (!declaration || !isClass(declaration)) return undefined
  return record.getProperty('__model') ? { record, declaration } : undefined
}

/** Where the table is unknown, each field that no class declares is taken for a column. */
function isColumn(reflector: Reflector, table: Type | undefined, field: FieldNode): boolean {
  return table ? columnsOf(reflector, table).has(field.name) : !field.owner
}

function mayBeReadOnly(reflector: Reflector, record: Type, { name, doc }: FieldNode): boolean {
  const property = record.getProperty(name)
  if (!property) return false
  if (doc?.tags?.some(([tag]) => tag === 'readOnly')) return true
  const member = property.declarations[0]?.resolve()
  return member !== undefined && mayHaveAttributes(reflector, member)
}

/** The `toJSON` that every record has is a signature in an interface. One in a class is the app's own. */
function hasToJsonMethod(record: Type): boolean {
  const toJson = record.getProperty('toJSON')
  if (!toJson) return false
  return toJson.declarations.some(({ kind }) => kind === SyntaxKind.MethodDeclaration)
}
