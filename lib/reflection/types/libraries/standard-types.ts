import { type Type, TypeFlags } from 'typescript/sync'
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

/** The same type, leaving aside the undefined that an optional field adds. */
export function isSameType({ checker }: Reflector, one: Type, other: Type | undefined): boolean {
  if (!other || one.id === other.id) return other !== undefined
  const [left, right] = [checker.getNonNullableType(one)!, checker.getNonNullableType(other)!]
  return checker.isTypeAssignableTo(left, right) && checker.isTypeAssignableTo(right, left)
}
