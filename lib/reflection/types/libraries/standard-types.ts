import { type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { admitsNull, typeAtPath } from '../../checker/type-parts.js'
import { withWarnings } from '../written/with-written-rules.js'

/** What a Standard Schema takes and gives. They differ where it transforms a value or fills in a default. */
export interface StandardTypes {
  input?: Type
  output?: Type
}

/** The reason in the warning for a type such as `Exclude<z.infer<typeof Status>, 'draft'>`. */
export const differsFromSchema = 'its type is not quite that of its schema'

/** What a Standard Schema of this type declares under `['~standard'].types`. Nothing, for any other type. */
export function standardTypes(reflector: Reflector, schema: Type): StandardTypes | undefined {
  if (!(schema.flags & (TypeFlags.Object | TypeFlags.Intersection))) return undefined
  return reflector.memo(standardTypes, schema.id, () => {
    const standard = typeAtPath(reflector, schema, '~standard')
    if (!standard) return undefined
    const optionalTypes = typeAtPath(reflector, standard, 'types')
    const types = optionalTypes && reflector.checker.getNonNullableType(optionalTypes)
    return {
      input: typeAtPath(reflector, types, 'input'),
      output: typeAtPath(reflector, types, 'output'),
    }
  })
}

/** Whether a type is that of a schema's values, leaving aside the undefined and null that a field may add. */
export function isSameType({ checker }: Reflector, type: Type, ofSchema: Type | undefined): boolean {
  if (!ofSchema) return false
  if (type.id === ofSchema.id) return true
  const hasLostNull = admitsNull(ofSchema) && !admitsNull(type)
  if (hasLostNull) return false
  const left = checker.getNonNullableType(type)!
  const right = checker.getNonNullableType(ofSchema)!
  return checker.isTypeAssignableTo(left, right) && checker.isTypeAssignableTo(right, left)
}

/** Adds the warning for a type that was made from a schema, which cannot be used to check its values. */
export function withUnreadSchemaWarning(node: TypeNode, reason: string): TypeNode {
  const problem = `${reason}, so the schema's rules may not apply. Only its type is sure to be checked.`
  const fix = 'Keep a schema for just this type in an exported constant, and name that constant in the type.'
  return withWarnings(node, { code: 'UNREAD_RULE', only: 'input', problem, fix })
}
