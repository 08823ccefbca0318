import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import { instanceType, isOwner } from '../checker/class-chain.js'
import { isBuiltIn, isFromPackage, isIntBrand } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isBrand } from './brands.js'
import { readScalarOrBranded } from './read-scalar.js'
import { readType } from './read-type.js'
import type { WrittenType } from './written-type.js'

/** For each kind of value, a built-in member that no other kind has. */
const distinctiveMembers: { member: string; node: TypeNode }[] = [
  { member: 'getTime', node: { kind: 'date' } },
  { member: 'toFixed', node: { kind: 'number' } },
  { member: 'charAt', node: { kind: 'string' } },
  { member: 'lastModified', node: { kind: 'file' } },
  { member: 'readUInt8', node: { kind: 'bytes' } },
]

/**
 * A value that looks like an object to the checker. A mapped type such as `DeepPartial` makes `{ getTime?: … }` of
 * a `Date`, but the value is still a date.
 */
export function readMappedValue(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): TypeNode | undefined {
  if (!type.isMappedType()) return isDateByAnotherName(type) ? { kind: 'date' } : undefined
  const properties = new Map(type.getProperties().map((property) => [property.name, property]))
  const node = distinctiveMembers.find(({ member }) => isBuiltIn(properties.get(member)))?.node
  if (!node) return readValueClass(reflector, properties.get('toJSON'))

  // The annotation may say more than the members do, such as the pattern of a branded template literal.
  const declared = written && readScalarOrBranded(reflector.typeAt(written.node))
  if (declared?.kind === node.kind || declared?.kind === 'enum') return declared
  if (node.kind === 'number' && isIntBrand(type)) return { kind: 'integer' }
  return node
}

/** True for `interface Timestamp extends Date {}`, and for a package's subclass of `Date` that adds no member. */
function isDateByAnotherName(type: Type): boolean {
  if (!type.isClassOrInterface()) return false
  const symbol = type.getSymbol()
  if (!symbol) return false
  // The app's own subclass of `Date` is a value class, since the action expects an instance of it.
  const isOwnClass = symbol.flags & SymbolFlags.Class && !isFromPackage(symbol)
  if (isOwnClass) return false
  const members = type.getProperties()
  if (!members.some(({ name }) => name === 'getTime')) return false
  return members.every((member) => isBuiltIn(member) || isBrand(member))
}

/** `Decimal` for `DeepPartial<Decimal>`: the class that declares `toJSON`, if that method gives text. */
function readValueClass(reflector: Reflector, toJson: Symbol | undefined): TypeNode | undefined {
  if (!toJson) return undefined
  const owner = toJson.declarations[0]?.resolve()?.parent
  if (!owner || !isOwner(owner)) return undefined
  const { checker } = reflector
  // `Partial<Money>` of the app's own class leaves `toJSON` a function, and means the fields of `Money`.
  const isStillCallable = checker.getTypeOfSymbol(toJson).getNonNullableType().getCallSignatures().length > 0
  if (isStillCallable && !isFromPackage(toJson)) return undefined
  const original = instanceType(reflector, owner)
  const result = checker.getTypeOfPropertyOfType(original, 'toJSON')?.getCallSignatures()[0]?.getReturnType()
  const givesText = result && checker.isTypeAssignableTo(result.getNonNullableType(), checker.getStringType())
  return givesText ? readType(reflector, original) : undefined
}
