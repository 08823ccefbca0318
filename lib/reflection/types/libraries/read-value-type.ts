import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import { hasSymbolOrPrivateName } from '../../checker/declarations.js'
import { isBuiltIn, isBuiltInNamed, isFromPackage } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { intersectionMembers, unionMembers } from '../../checker/type-parts.js'
import { readType } from '../read-type.js'

/**
 * An object type that may be text in JSON: bytes, or a value class such as `Decimal`, whose `toJSON` gives a string.
 * `readAsObject` reads the type as any other object, and gives the result where it is neither.
 */
export function readValueType(reflector: Reflector, type: Type, readAsObject: () => TypeNode): TypeNode {
  const parts = intersectionMembers(type)
  const isBytes = parts.some((part) => isBuiltInNamed(part.getSymbol(), 'Buffer', 'Uint8Array'))
  if (isBytes) return { kind: 'bytes' }
  for (const part of parts) {
    const symbol = part.getSymbol()
    if (!symbol || !mayBeValueClass(symbol)) continue
    const textType = textResultOfToJson(reflector, part)
    if (!textType) continue
    const { name } = symbol
    // The fields of a package's value class are its internals, and are not read.
    if (isDeclaredOutsideApp(symbol)) {
      const text = { name, methods: methodNames(part) }
      return { kind: 'object', fields: [], json: readType(reflector, textType), text }
    }
    const node = readAsObject()
    return node.kind === 'object' ? { ...node, text: { name, methods: [] } } : node
  }
  return readAsObject()
}

function isDeclaredOutsideApp(symbol: Symbol): boolean {
  return isFromPackage(symbol) || isBuiltIn(symbol)
}

/** A package or the platform may declare a class as an interface, as the DOM library does with `URL`. */
function mayBeValueClass(symbol: Symbol): boolean {
  if (symbol.name === 'Date') return false
  if (symbol.flags & SymbolFlags.Class) return true
  return Boolean(symbol.flags & SymbolFlags.Interface) && isDeclaredOutsideApp(symbol)
}

/** What `toJSON` gives, if that is text. It may be null too, as Luxon's is for an invalid date. */
function textResultOfToJson(reflector: Reflector, type: Type): Type | undefined {
  const toJson = type.getProperties().find(({ name }) => name === 'toJSON')
  if (!toJson) return undefined
  const result = reflector.checker.getTypeOfSymbol(toJson).getCallSignatures()[0]?.getReturnType()
  if (!result) return undefined
  const nonNull = unionMembers(result).filter(({ flags }) => !(flags & TypeFlags.Null))
  return nonNull.length > 0 && nonNull.every(isText) ? result : undefined
}

/** A string, with a brand or without. */
function isText(type: Type): boolean {
  return intersectionMembers(type).some(({ flags }) => flags & TypeFlags.StringLike)
}

function methodNames(type: Type): string[] {
  const methods = type.getProperties().filter(({ flags }) => flags & SymbolFlags.Method)
  return methods.filter((method) => !hasSymbolOrPrivateName(method)).map(({ name }) => name)
}
