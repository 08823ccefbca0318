import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import { instanceType, isOwner } from '../checker/class-chain.js'
import { isBuiltIn, isFromPackage, isIntBrand } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isBrand } from './brands.js'
import { readBranded, readScalar } from './read-scalar.js'
import { readType } from './read-type.js'
import type { WrittenType } from './written-type.js'

/** A member that only this kind of value has from the platform. */
const telling: [member: string, node: TypeNode][] = [
  ['getTime', { kind: 'date' }],
  ['toFixed', { kind: 'number' }],
  ['charAt', { kind: 'string' }],
  ['lastModified', { kind: 'file' }],
  ['readUInt8', { kind: 'bytes' }],
]

/** A mapped type such as `DeepPartial` takes a `Date` or an `int` for an object, but its values stay what they were. */
export function readMappedValue(
  reflector: Reflector,
  type: Type,
  writtenType: WrittenType | undefined,
): TypeNode | undefined {
  if (!type.isMappedType()) return isDateByAnotherName(type) ? { kind: 'date' } : undefined
  const properties = new Map(type.getProperties().map((each) => [each.name, each]))
  const [, node] = telling.find(([member]) => isBuiltIn(properties.get(member))) ?? []
  if (!node) return readValueClass(reflector, properties.get('toJSON'))
  const written = writtenType && reflector.typesAt([writtenType.node])[0]!
  const exact = written && (readScalar(written) ?? readBranded(written))
  if (exact && (exact.kind === node.kind || exact.kind === 'enum')) return exact
  return node.kind === 'number' && isIntBrand(type) ? { kind: 'integer' } : node
}

/** An app's own subclass of `Date` is a value class, since the action expects an instance of it. */
function isDateByAnotherName(type: Type): boolean {
  const symbol = type.isClassOrInterface() ? type.getSymbol() : undefined
  if (!symbol || (symbol.flags & SymbolFlags.Class && !isFromPackage(symbol))) return false
  const members = type.getProperties()
  return (
    members.some(({ name }) => name === 'getTime') &&
    members.every((each) => isBuiltIn(each) || isBrand(each))
  )
}

/** The class whose `toJSON` gives text, if it is a package's or the mapping has gone through its methods too. */
function readValueClass(reflector: Reflector, toJson: Symbol | undefined): TypeNode | undefined {
  const owner = toJson?.declarations[0]?.resolve()?.parent
  if (!toJson || !owner || !isOwner(owner)) return undefined
  const { checker } = reflector
  const isCallable = checker.getTypeOfSymbol(toJson).getNonNullableType().getCallSignatures().length > 0
  if (isCallable && !isFromPackage(toJson)) return undefined
  const original = instanceType(reflector, owner)
  const result = checker.getTypeOfPropertyOfType(original, 'toJSON')?.getCallSignatures()[0]?.getReturnType()
  const givesText = result && checker.isTypeAssignableTo(result.getNonNullableType(), checker.getStringType())
  return givesText ? readType(reflector, original) : undefined
}
