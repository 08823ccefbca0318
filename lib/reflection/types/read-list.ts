import { ElementFlags, SymbolFlags, type TupleTypeReference, type Type, TypeFlags } from 'typescript/sync'
import type { TypeWarning, TypeNode } from '../../manifest/type-node.js'
import { isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isBrand } from './brands.js'
import { unreadableType, readType } from './read-type.js'
import { admitsUndefined } from './read-union.js'
import type { WrittenType } from './written-type.js'
import { rulesFingerprint } from './written/rules-fingerprint.js'
import { writtenElement, writtenItem } from './written/written-items.js'
import { unreadRuleWarning, withWarnings } from './written/with-written-rules.js'

/** An array, a tuple, or a type that is made of one. */
export function readList(
  reflector: Reflector,
  type: Type,
  writtenType: WrittenType | undefined,
): TypeNode | undefined {
  const node = readItems(reflector, type, writtenType)
  const isLost =
    node &&
    rulesFingerprint(reflector, writtenType) &&
    !writtenItem(reflector, writtenType) &&
    !writtenElement(reflector, writtenType, 0)
  return isLost ? withWarnings(node, unreadRuleWarning(writtenType!.node)) : node
}

function readItems(
  reflector: Reflector,
  type: Type,
  writtenType: WrittenType | undefined,
): TypeNode | undefined {
  if (type.isTupleType()) return readTuple(reflector, type, writtenType)
  if (isArray(type) && type.isTypeReference()) {
    const items = reflector.memo(isArray, type.id, () => reflector.checker.getTypeArguments(type)[0]!)
    return { kind: 'array', items: readItem(reflector, items, writtenItem(reflector, writtenType)) }
  }
  if (!hasArrayMethods(type)) return undefined
  const [list, ...others] = (type.isIntersectionType() ? type.getTypes() : []).filter(
    (part) => part.getNumberIndexType() || part.getProperty('0') || part.getProperty('length'),
  )
  if (list && others.length === 0) {
    const node = readItems(reflector, list, writtenType)
    return node && withWarnings(node, ...lostMembers(type))
  }
  const node = readByMembers(reflector, type, writtenType)
  return node && withWarnings({ ...node, lenient: true }, ...lostMembers(type))
}

function isArray(type: Type): boolean {
  const symbol = type.getSymbol()
  return (symbol?.name === 'Array' || symbol?.name === 'ReadonlyArray') && isBuiltIn(symbol)
}

/** Text lacks the second of these, and typed arrays the first. */
function hasArrayMethods(type: Type): boolean {
  const methods = type.getProperties().filter(({ name }) => name === 'concat' || name === 'reduceRight')
  return methods.filter(isBuiltIn).length === 2
}

/** JSON has no undefined, and writes such an item as null. */
function readItem(reflector: Reflector, type: Type, writtenType: WrittenType | undefined): TypeNode {
  const node = type.flags & TypeFlags.Undefined ? undefined : readType(reflector, type, writtenType)
  return admitsUndefined(type) ? { kind: 'union', members: node ? [node] : [], orUndefined: true } : node!
}

function readTuple(
  reflector: Reflector,
  type: TupleTypeReference,
  writtenType: WrittenType | undefined,
): TypeNode {
  const { elementFlags, fixedLength } = type.getTarget()
  // JSON Schema cannot place an element after a rest element.
  if (elementFlags.length > fixedLength + 1) return unreadableType(reflector, 'noJsonForm', type)
  const elements = reflector.checker
    .getTypeArguments(type)
    .slice(0, elementFlags.length)
    .map((element, index) => {
      const read = elementFlags[index]! & ElementFlags.Optional ? readType : readItem
      return read(reflector, element, writtenElement(reflector, writtenType, index))
    })
  const required = elementFlags.filter((flags) => flags & ElementFlags.Required).length
  const rest = elements[fixedLength]
  return { kind: 'tuple', items: elements.slice(0, fixedLength), required, ...(rest && { rest }) }
}

/** `interface Tags extends Array<string>`, and `T[] & { 0: T }`, whose numbered members make a tuple. */
function readByMembers(
  reflector: Reflector,
  type: Type,
  writtenType: WrittenType | undefined,
): TypeNode | undefined {
  const { checker } = reflector
  const others = type.getNumberIndexType()
  if (!others) return undefined
  const rest = readItem(reflector, others, writtenItem(reflector, writtenType))
  const numbered = type.getProperties().filter(({ name }) => /^\d+$/.test(name))
  const length = checker.getTypeOfPropertyOfType(type, 'length')?.getNonNullableType()
  const lengths = (length?.isUnionType() ? length.getTypes() : [length]).map((each) =>
    each?.isNumberLiteralType() ? each.value : Infinity,
  )
  const isBounded = !lengths.includes(Infinity)
  if (numbered.length === 0 && !isBounded) return { kind: 'array', items: rest }

  const demanded = numbered
    .filter(({ flags }) => !(flags & SymbolFlags.Optional))
    .map(({ name }) => Number(name) + 1)
  const count = Math.max(...(isBounded ? lengths : numbered.map(({ name }) => Number(name) + 1)))
  const items = Array.from({ length: count }, (_, index) => {
    const own = checker.getTypeOfPropertyOfType(type, String(index))
    return own
      ? readType(
          reflector,
          own,
          writtenElement(reflector, writtenType, index) ?? writtenItem(reflector, writtenType),
        )
      : rest
  })
  const required = Math.max(...demanded, isBounded ? Math.min(...lengths) : 0)
  return { kind: 'tuple', items, required, ...(!isBounded && { rest }) }
}

/** A driver's list of rows has its bookkeeping beside them, which nobody expects in JSON. */
function lostMembers(type: Type): TypeWarning[] {
  const lost = type
    .getProperties()
    .filter(
      (each) =>
        !/^(?:\d+|length)$/.test(each.name) && !isBuiltIn(each) && !isFromPackage(each) && !isBrand(each),
    )
  const sent = lost.filter(({ flags }) => !(flags & (SymbolFlags.Method | SymbolFlags.Accessor)))
  if (lost.length === 0) return []
  const problem = `an array has only its items in JSON, so ${lost.map(({ name }) => name).join(', ')} will be missing.`
  const fix = 'Use a plain array, or an object that has the array as one of its fields.'
  return [{ code: 'INEXACT_TYPE', problem, fix, ...(sent.length === 0 && { only: 'input' as const }) }]
}
