import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { isBinary, isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { followAliases, type WrittenType } from '../types/written-type.js'

const iterables =
  /^(?:AsyncGenerator|AsyncIterable|AsyncIterableIterator|AsyncIterator|AsyncIteratorObject|ReadableStream)$/

/** The type of the items of an async iterable. A stream of Node's, and one of bytes or text, has none. */
export function itemsOf(reflector: Reflector, type: Type): Type | undefined {
  const { checker } = reflector
  const symbol = type.getSymbol()
  if (symbol && iterables.test(symbol.name) && isBuiltIn(symbol) && type.isTypeReference()) {
    const [item] = checker.getTypeArguments(type)
    // `NodeJS.ReadableStream` shares its name with the web's, but takes no argument.
    if (!item) return undefined
    return symbol.name === 'ReadableStream' && isChunk(item) ? undefined : item
  }
  const method = type.getProperties().find(({ name }) => name.startsWith('__@asyncIterator'))
  if (!method || isBinary(type)) return undefined
  const iterator = checker.getTypeOfSymbol(method).getCallSignatures()[0]?.getReturnType()
  const next = iterator?.getProperty('next')
  const promise = next && checker.getTypeOfSymbol(next).getCallSignatures()[0]?.getReturnType()
  const result = promise && checker.getAwaitedType(promise)
  const memberType = (owner: Type, name: string): Type | undefined => {
    const property = owner.getProperty(name)
    return property && checker.getTypeOfSymbol(property)
  }
  const isEnd = (step: Type): boolean => {
    const done = memberType(step, 'done')
    return done !== undefined && checker.typeToString(done) === 'true'
  }
  const step = (result?.isUnionType() ? result.getTypes() : [result]).find((each) => each && !isEnd(each))
  return step && memberType(step, 'value')
}

function isChunk(type: Type): boolean {
  const parts = type.isUnionType() ? type.getTypes() : [type]
  const vague = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.StringLike
  return parts.every((part) => part.flags & vague || isBinary(part))
}

/** How the items were written in `AsyncIterable<Item>`. */
export function writtenItemType(
  reflector: Reflector,
  written: WrittenType | undefined,
): WrittenType | undefined {
  const hint = written && followAliases(reflector, written)
  if (!hint || !is.isTypeReferenceNode(hint.node) || !iterables.test(hint.node.typeName.getText()))
    return undefined
  const node = hint.node.typeArguments?.[0]
  return node && { node, bindings: hint.bindings }
}
