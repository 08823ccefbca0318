import {
  ElementFlags,
  type Symbol,
  SymbolFlags,
  type TupleTypeReference,
  type Type,
  TypeFlags,
} from 'typescript/sync'
import type { TypeNode, TypeWarning } from '../../manifest/type-node.js'
import { typeArgumentsOf } from '../checker/kept-answers.js'
import { isBuiltIn, isBuiltInNamed, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { unionMembers } from '../checker/type-parts.js'
import { isBrand } from './brands.js'
import { readType, unreadableType } from './read-type.js'
import { admitsUndefined } from './read-union.js'
import type { WrittenType } from './written-type.js'
import { hasWrittenRules } from './written/rules-fingerprint.js'
import { unreadRuleWarning, withWarnings } from './written/with-written-rules.js'
import { writtenElement, writtenItem } from './written/written-items.js'

/** An array, a tuple, or a type that is made of one, such as `interface Tags extends Array<string>`. */
export function readList(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): TypeNode | undefined {
  const node = readItems(reflector, type, written)
  if (!node || !written) return node
  return losesRules(reflector, written) ? withWarnings(node, unreadRuleWarning(written.node)) : node
}

/** Whether a written list has rules somewhere inside, but no way leads from it to how its items were written. */
function losesRules(reflector: Reflector, list: WrittenType): boolean {
  if (!hasWrittenRules(reflector, list)) return false
  return !writtenItem(reflector, list) && !writtenElement(reflector, list, 0)
}

function readItems(reflector: Reflector, type: Type, written: WrittenType | undefined): TypeNode | undefined {
  if (type.isTupleType()) return readTuple(reflector, type, written)
  const isArray = isBuiltInNamed(type.getSymbol(), 'Array', 'ReadonlyArray')
  if (isArray && type.isTypeReference()) {
    const itemType = typeArgumentsOf(reflector, type)[0]!
    return { kind: 'array', items: readItem(reflector, itemType, writtenItem(reflector, written)) }
  }
  if (!hasArrayMethods(type)) return undefined
  const node = readArrayLike(reflector, type, written)
  return node && withWarnings(node, ...extraMemberWarnings(type))
}

/** It takes both methods to tell an array: a string has `concat` too, and a typed array has `reduceRight`. */
function hasArrayMethods(type: Type): boolean {
  const methods = type.getProperties().filter((member) => isBuiltInNamed(member, 'concat', 'reduceRight'))
  return methods.length === 2
}

/** An item of a list. JSON has no undefined, and writes such an item as null. */
function readItem(reflector: Reflector, type: Type, written: WrittenType | undefined): TypeNode {
  if (type.flags & TypeFlags.Undefined) return { kind: 'union', members: [], orUndefined: true }
  const node = readType(reflector, type, written)
  return admitsUndefined(type) ? { kind: 'union', members: [node], orUndefined: true } : node
}

function readTuple(
  reflector: Reflector,
  type: TupleTypeReference,
  written: WrittenType | undefined,
): TypeNode {
  const { elementFlags, fixedLength } = type.getTarget()
  // JSON Schema cannot place an element after a rest element, as `[...string[], number]` does.
  if (elementFlags.length > fixedLength + 1) return unreadableType(reflector, 'noJsonForm', type)
  const elementTypes = reflector.checker.getTypeArguments(type).slice(0, elementFlags.length)
  const elements = elementTypes.map((elementType, index) => {
    const element = writtenElement(reflector, written, index)
    // The undefined of `[string?]` means that the element may be left out, and not that it may be null.
    const isOptional = elementFlags[index]! & ElementFlags.Optional
    return isOptional ? readType(reflector, elementType, element) : readItem(reflector, elementType, element)
  })
  const required = elementFlags.filter((flags) => flags & ElementFlags.Required).length
  return tupleNode(elements.slice(0, fixedLength), required, elements[fixedLength])
}

function tupleNode(items: TypeNode[], required: number, rest: TypeNode | undefined): TypeNode {
  return rest ? { kind: 'tuple', items, required, rest } : { kind: 'tuple', items, required }
}

/** A type that has an array's methods, and is not plainly an array or a tuple. */
function readArrayLike(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): TypeNode | undefined {
  const listParts = type.isIntersectionType() ? type.getTypes().filter(describesItems) : []
  // In `string[] & { __brand: 'Tags' }`, one part says all that there is to say of the items.
  if (listParts.length === 1) return readItems(reflector, listParts[0]!, written)
  const node = readByMembers(reflector, type, written)
  return node && { ...node, lenient: true }
}

function describesItems(part: Type): boolean {
  if (part.getNumberIndexType()) return true
  return ['0', 'length'].some((name) => part.getProperty(name))
}

/** `interface Tags extends Array<string>` is an array. In `T[] & { 0: T }`, the numbered members make a tuple. */
function readByMembers(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): TypeNode | undefined {
  const itemType = type.getNumberIndexType()
  if (!itemType) return undefined
  const anyItem = readItem(reflector, itemType, writtenItem(reflector, written))
  const numbered = type.getProperties().filter(({ name }) => /^\d+$/.test(name))
  const lengths = literalLengths(reflector, type)
  if (numbered.length === 0 && !lengths) return { kind: 'array', items: anyItem }

  const count = lengths ? Math.max(...lengths) : lengthToHold(numbered)
  const items = Array.from({ length: count }, (_, index) => {
    const elementType = reflector.checker.getTypeOfPropertyOfType(type, String(index))
    if (!elementType) return anyItem
    const element = writtenElement(reflector, written, index) ?? writtenItem(reflector, written)
    return readType(reflector, elementType, element)
  })
  const required = lengthToHold(numbered.filter(({ flags }) => !(flags & SymbolFlags.Optional)))
  if (!lengths) return tupleNode(items, required, anyItem)
  return tupleNode(items, Math.max(required, Math.min(...lengths)), undefined)
}

/** `[2, 3]` for a type with `length: 2 | 3`. Nothing, if it may have any length. */
function literalLengths(reflector: Reflector, type: Type): number[] | undefined {
  const length = reflector.checker.getTypeOfPropertyOfType(type, 'length')?.getNonNullableType()
  if (!length) return undefined
  const values = unionMembers(length).map((member) =>
    member.isNumberLiteralType() ? member.value : Infinity,
  )
  return values.includes(Infinity) ? undefined : values
}

/** The least length of a list that has these numbered members: 3 for `0` and `2`. */
function lengthToHold(numbered: Symbol[]): number {
  return Math.max(0, ...numbered.map(({ name }) => Number(name) + 1))
}

/** The warning for `total` in `Book[] & { total: int }`. */
function extraMemberWarnings(type: Type): TypeWarning[] {
  const extras = type.getProperties().filter(isExtraMember)
  if (extras.length === 0) return []
  const names = extras.map(({ name }) => name).join(', ')
  const warning: TypeWarning = {
    code: 'INEXACT_TYPE',
    problem: `an array has only its items in JSON, so ${names} will be missing.`,
    fix: 'Use a plain array, or an object that has the array as one of its fields.',
  }
  // Nobody expects methods and accessors in a response, but an action would miss them in its argument.
  const hasNoData = extras.every(({ flags }) => flags & (SymbolFlags.Method | SymbolFlags.Accessor))
  if (hasNoData) warning.only = 'input'
  return [warning]
}

/** A package's members do not count: a driver's list of rows has a `count`, which nobody expects in JSON. */
function isExtraMember(member: Symbol): boolean {
  if (/^(?:\d+|length)$/.test(member.name)) return false
  return !isBuiltIn(member) && !isFromPackage(member) && !isBrand(member)
}
