import { SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import { isBuiltIn, isFromPackage } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { readType } from '../read-type.js'

function isBytes(type: Type): boolean {
  const symbol = type.getSymbol()
  return (symbol?.name === 'Buffer' || symbol?.name === 'Uint8Array') && isBuiltIn(symbol)
}

/** What `toJSON` gives, if that is text. Luxon's gives null for an invalid date. */
function textOf(reflector: Reflector, type: Type): Type | undefined {
  const toJson = type.getProperties().find(({ name }) => name === 'toJSON')
  const result = toJson && reflector.checker.getTypeOfSymbol(toJson).getCallSignatures()[0]?.getReturnType()
  if (!result) return undefined
  const parts = (result.isUnionType() ? result.getTypes() : [result]).filter(
    ({ flags }) => !(flags & TypeFlags.Null),
  )
  const isText = (part: Type): boolean =>
    part.isIntersectionType() ? part.getTypes().some(isText) : Boolean(part.flags & TypeFlags.StringLike)
  return parts.length > 0 && parts.every(isText) ? result : undefined
}

/** An object type that may be text in JSON: bytes, or a value class. `readFields` reads it as any other object. */
export function readValueType(reflector: Reflector, type: Type, readFields: () => TypeNode): TypeNode {
  const parts = type.isIntersectionType() ? type.getTypes() : [type]
  if (parts.some(isBytes)) return { kind: 'bytes' }
  for (const part of parts) {
    const symbol = part.getSymbol()
    const isForeign = isFromPackage(symbol) || isBuiltIn(symbol)
    const nominal = isForeign ? SymbolFlags.Class | SymbolFlags.Interface : SymbolFlags.Class
    const result =
      symbol && symbol.flags & nominal && symbol.name !== 'Date' ? textOf(reflector, part) : undefined
    if (!result) continue
    const { name } = symbol!
    if (!isForeign) {
      const node = readFields()
      return node.kind === 'object' ? { ...node, text: { name, methods: [] } } : node
    }
    const methods = part
      .getProperties()
      .filter(
        ({ flags, escapedName }) => flags & SymbolFlags.Method && !/^__[@#]/.test(escapedName as string),
      )
      .map((method) => method.name)
    return { kind: 'object', fields: [], json: readType(reflector, result), text: { name, methods } }
  }
  return readFields()
}
