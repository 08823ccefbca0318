import { type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'

export interface StandardTypes {
  input?: Type
  output?: Type
}

/** What a Standard Schema of this type takes and gives. Nothing, for any other type. */
export function standardTypes(reflector: Reflector, schema: Type): StandardTypes | undefined {
  if (!(schema.flags & (TypeFlags.Object | TypeFlags.Intersection))) return undefined
  const { checker } = reflector
  const member = (type: Type | undefined, name: string): Type | undefined => {
    const symbol = type && checker.getPropertyOfType(type, name)
    return symbol && checker.getTypeOfSymbol(symbol)
  }
  return reflector.memo(standardTypes, schema.id, () => {
    const standard = member(schema, '~standard')
    if (!standard) return undefined
    const declared = member(standard, 'types')
    const types = declared && checker.getNonNullableType(declared)
    return { input: member(types, 'input'), output: member(types, 'output') }
  })
}

export function admitsNull(type: Type): boolean {
  return (type.isUnionType() ? type.getTypes() : [type]).some(({ flags }) => flags & TypeFlags.Null)
}

/** Whether a type is a schema's, leaving aside the undefined and null that a field may add. */
export function isSameType({ checker }: Reflector, type: Type, ofSchema: Type | undefined): boolean {
  if (!ofSchema || type.id === ofSchema.id) return ofSchema !== undefined
  if (admitsNull(ofSchema) && !admitsNull(type)) return false
  const [left, right] = [checker.getNonNullableType(type)!, checker.getNonNullableType(ofSchema)!]
  return checker.isTypeAssignableTo(left, right) && checker.isTypeAssignableTo(right, left)
}

/** For a type that was made from a schema which cannot judge it. */
export function withoutSchema(node: TypeNode, reason: string): TypeNode {
  const problem = `${reason}, so the schema's rules may not apply. Only its type is sure to be checked.`
  const fix = 'Keep a schema for just this type in an exported constant, and name that constant in the type.'
  return { ...node, doubts: [...(node.doubts ?? []), { code: 'UNREAD_RULE', only: 'input', problem, fix }] }
}

export const narrowed = 'its type is not quite that of its schema'
