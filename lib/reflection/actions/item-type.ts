import * as is from 'typescript/ast/is'
import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import { isBinary, isBuiltInNamed } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { typeAtPath, unionMembers } from '../checker/type-parts.js'
import { followAliases, type WrittenType } from '../types/written-type.js'

/** The built-in types whose first type argument is the type of their items. */
const iterableNames = [
  'AsyncGenerator',
  'AsyncIterable',
  'AsyncIterableIterator',
  'AsyncIterator',
  'AsyncIteratorObject',
  'ReadableStream',
]

/** The type of the items of an async iterable. A stream of Node's, and one of bytes or text, has none. */
export function itemTypeOf(reflector: Reflector, type: Type): Type | undefined {
  const symbol = type.getSymbol()
  if (!isBuiltInNamed(symbol, ...iterableNames) || !type.isTypeReference())
    return itemTypeByIterator(reflector, type)

  const [item] = reflector.checker.getTypeArguments(type)
  // `NodeJS.ReadableStream` shares its name with the web's, but takes no argument.
  if (!item) return undefined
  const isByteStream = symbol?.name === 'ReadableStream' && isChunk(item)
  return isByteStream ? undefined : item
}

function isChunk(type: Type): boolean {
  const textOrAnything = TypeFlags.StringLike | TypeFlags.Any | TypeFlags.Unknown
  return unionMembers(type).every((member) => member.flags & textOrAnything || isBinary(member))
}

/** For any other iterable, the type of `(await value[Symbol.asyncIterator]().next()).value`. */
function itemTypeByIterator(reflector: Reflector, type: Type): Type | undefined {
  const iterate = type.getProperties().find(({ name }) => name.startsWith('__@asyncIterator'))
  if (!iterate || isBinary(type)) return undefined

  const iterator = returnTypeOf(reflector, iterate)
  const promise = returnTypeOf(reflector, iterator?.getProperty('next'))
  const result = promise && reflector.checker.getAwaitedType(promise)
  if (!result) return undefined
  const withItem = unionMembers(result).find((member) => !isFinalResult(reflector, member))
  return typeAtPath(reflector, withItem, 'value')
}

function returnTypeOf({ checker }: Reflector, method: Symbol | undefined): Type | undefined {
  if (!method) return undefined
  return checker.getTypeOfSymbol(method).getCallSignatures()[0]?.getReturnType()
}

/** `{ done: true }`, whose `value` is no item. */
function isFinalResult(reflector: Reflector, result: Type): boolean {
  const done = typeAtPath(reflector, result, 'done')
  return done !== undefined && reflector.checker.typeToString(done) === 'true'
}

/** The `Item` of `AsyncIterable<Item>` as it was written, which may carry rules that the checker's type has lost. */
export function writtenItemType(
  reflector: Reflector,
  written: WrittenType | undefined,
): WrittenType | undefined {
  if (!written) return undefined
  const { node, bindings } = followAliases(reflector, written)
  if (!is.isTypeReferenceNode(node) || !iterableNames.includes(node.typeName.getText())) return undefined
  const item = node.typeArguments?.[0]
  return item && { node: item, bindings }
}
