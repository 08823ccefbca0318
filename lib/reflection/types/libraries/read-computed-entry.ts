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
 * A field of a schema whose keys are not written out, as when a function makes it of a table. No declaration leads
 * to the schema, but the way in which the outer type was written does.
 */
export function readComputedEntry(
  reflector: Reflector,
  outer: WrittenType,
  key: string,
  type: Type,
): TypeNode | undefined {
  for (const source of underlyingTypes(reflector, outer, key)) {
    if (!is.isTypeQueryNode(source.node) && !namesSchema(reflector, source)) continue
    const whole = reflector.typesAt([source.node])[0]!
    const property = whole.getProperty(key)
    const schema = property && readNamedSchema(reflector, whole, source, () => ({ kind: 'unknown' }))
    if (!schema) continue
    if (!isSameType(reflector, type, reflector.checker.getTypeOfSymbol(property)))
      return readReshaped(reflector, type)
    const plain = readType(reflector, type)
    if (schema.kind === 'schema') return { ...schema, property: key, type: plain }
    if (schema.kind !== 'standard') return { ...plain, doubts: schema.doubts }
    return { ...schema, entry: [key], type: plain, input: undefined }
  }
  return undefined
}
