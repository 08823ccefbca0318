import { SyntaxKind } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { FieldNode, ModelNode, TypeNode } from '../../../manifest/type-node.js'
import { isClass } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { registerValue } from '../../checker/register-value.js'
import { mayHaveAttributes } from '../written/declared-rules.js'
import { columnsOf, modelArguments } from './tables.js'

/** A record, alone or as in `Author & { posts: Post[] }`. */
export function readModel(
  reflector: Reflector,
  type: Type,
  read: { fields(): FieldNode[]; json(): TypeNode | undefined },
): ModelNode | undefined {
  // The list is needed anyway, where asking for one name would be another round trip.
  if (!type.getProperties().some(({ name }) => name === '__model')) return undefined
  const records = (type.isIntersectionType() ? type.getTypes() : [type]).flatMap((part) => {
    const declaration = part.getSymbol()?.valueDeclaration?.resolve()
    return declaration && isClass(declaration) && part.getProperty('__model') ? [{ part, declaration }] : []
  })
  if (records.length !== 1) return undefined
  const { part, declaration } = records[0]!
  const [table] = modelArguments(reflector, part) ?? []
  const isColumn = ({ name, owner }: FieldNode): boolean =>
    table ? columnsOf(reflector, table).has(name) : !owner

  const fields = read.fields()
  const beside = fields.filter(({ name }) => !part.getProperty(name))
  // Like a getter, a subclass's own field is private unless it is marked as read-only.
  const marked = fields.filter(
    (field) =>
      field.owner &&
      !isColumn(field) &&
      part.getProperty(field.name) &&
      mayBeReadOnly(reflector, part, field),
  )
  const added = [...marked.map((field): FieldNode => ({ ...field, getter: true })), ...beside]
  const isOwnJson = part
    .getProperty('toJSON')
    ?.declarations.some(({ kind }) => kind === SyntaxKind.MethodDeclaration)
  return {
    kind: 'model',
    class: registerValue(reflector, declaration),
    fields: fields.filter((field) => isColumn(field) && !field.owner),
    ...(added.length > 0 && { added }),
    ...(isOwnJson && { json: read.json() }),
  }
}

function mayBeReadOnly(reflector: Reflector, record: Type, { name, doc }: FieldNode): boolean {
  const member = record.getProperty(name)!.declarations[0]?.resolve()
  return (
    doc?.tags?.some(([tag]) => tag === 'readOnly') || Boolean(member && mayHaveAttributes(reflector, member))
  )
}
