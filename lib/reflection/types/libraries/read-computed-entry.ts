import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { readType } from '../read-type.js'
import type { WrittenType } from '../written-type.js'
import { underlyingTypes } from '../written/underlying-types.js'
import { namesSchema, readNamedSchema } from './read-named-schema.js'
import { readReshaped } from './read-schema-entry.js'
import { isSameType } from './standard-types.js'

/**
 * A field of a schema whose keys are not written out, such as `createInsertSchema(users)`. No declaration leads from
 * the field to the schema, but the way in which its `container` was written does: `Partial<z.infer<typeof NewUser>>`.
 */
export function readComputedEntry(
  reflector: Reflector,
  container: WrittenType,
  key: string,
  type: Type,
): TypeNode | undefined {
  for (const underlying of underlyingTypes(reflector, container, key)) {
    const mayBeSchema = is.isTypeQueryNode(underlying.node) || namesSchema(reflector, underlying)
    if (!mayBeSchema) continue
    const wholeType = reflector.typeAt(underlying.node)
    const property = wholeType.getProperty(key)
    if (!property) continue
    // Only the schema's place is needed, so the type of the whole object is not read.
    const schema = readNamedSchema(reflector, wholeType, underlying, () => ({ kind: 'unknown' }))
    if (!schema) continue
    const isUnchanged = isSameType(reflector, type, reflector.checker.getTypeOfSymbol(property))
    return isUnchanged ? entryOf(schema, key, readType(reflector, type)) : readReshaped(reflector, type)
  }
  return undefined
}

/** The node for one key of a schema. `plain` is that key's type as the checker has it. */
function entryOf(schema: TypeNode, key: string, plain: TypeNode): TypeNode {
  if (schema.kind === 'schema') return { ...schema, property: key, type: plain }
  if (schema.kind === 'standard') return { ...schema, entry: [key], type: plain, input: undefined }
  // The schema is out of reach, and the field gets the warning that says so.
  return { ...plain, doubts: schema.doubts }
}
