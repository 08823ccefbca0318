import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { type HeaderNode, withoutHeader } from '../../../manifest/header-node.js'
import { isBuiltIn, isIntBrand } from '../../checker/known-types.js'
import type { ReplyState } from './reply-state.js'
import type { ReplyScope } from './reply-scope.js'

const partsOf = (type: Type): readonly Type[] => (type.isUnionType() ? type.getTypes() : [type])

const isPresent = (type: Type): boolean => !(type.flags & (TypeFlags.Undefined | TypeFlags.Null))

/** The texts that a value can be, if they are all constants. */
export function textsOf(type: Type): string[] | undefined {
  const parts = partsOf(type).filter(isPresent)
  return parts.every((part) => part.isStringLiteralType()) ? parts.map(({ value }) => value) : undefined
}

/** The checker widens the texts in an object, so a constant is looked for where it is written. */
export function writtenType(scope: ReplyScope, node: Node | undefined, type: Type): Type {
  if (!node || !(type.flags & (TypeFlags.String | TypeFlags.Number))) return type
  if (is.isPropertyAssignment(node)) return scope.typeOf(node.initializer)
  if (!is.isShorthandPropertyAssignment(node)) return type
  const { checker } = scope.reflector
  const variable = checker.getShorthandAssignmentValueSymbol(node)
  return scope.given.get(node.name.getText())?.() ?? (variable ? checker.getTypeOfSymbol(variable) : type)
}

export function setType(state: ReplyState, value: Type): ReplyState {
  const types = textsOf(value)?.map((text) => text.split(';')[0]!.trim().toLowerCase()) ?? ['*/*']
  const kept = partsOf(value).every(isPresent) ? [] : state.types
  return { ...state, types: [...new Set([...types, ...kept])] }
}

function headerType(value: Type): HeaderNode['type'] {
  const parts = partsOf(value).filter(isPresent)
  const isInteger = (part: Type): boolean =>
    part.isNumberLiteralType() ? Number.isInteger(part.value) : part.isIntersectionType() && isIntBrand(part)
  if (parts.length === 0) return 'string'
  if (parts.every(isInteger)) return 'integer'
  return parts.every((part) => part.flags & TypeFlags.NumberLike || isInteger(part)) ? 'number' : 'string'
}

export function withHeader(state: ReplyState, header: HeaderNode): ReplyState {
  const others = withoutHeader(state.headers, header.name)
  const wasAlways = state.headers.some((each) => each.always && !others.includes(each))
  return { ...state, headers: [...others, { ...header, ...(wasAlways && { always: true }) }] }
}

export function setHeader(state: ReplyState, name: string, value: Type, isCertain: boolean): ReplyState {
  if (name.toLowerCase() === 'content-type') return setType(state, value)
  const always = isCertain && partsOf(value).every(isPresent)
  return withHeader(state, { name, type: headerType(value), ...(always && { always }) })
}

/** Sets each key of an object of headers. */
export function setHeaders(scope: ReplyScope, state: ReplyState, headers: Type): ReplyState {
  const options = partsOf(headers)
  const isRecord = (type: Type): boolean =>
    (type.isObjectType() || type.isIntersectionType()) && !/^(?:Headers|Array)$/.test(builtInName(type))
  for (const property of options.filter(isRecord).flatMap((option) => option.getProperties())) {
    // Node's own types list every header that there is.
    if (isBuiltIn(property)) continue
    const type = scope.reflector.checker.getTypeOfSymbol(property)
    const value = writtenType(scope, property.declarations[0]?.resolve(), type)
    const isCertain = options.length === 1 && !(property.flags & SymbolFlags.Optional)
    state = setHeader(state, property.name, value, isCertain)
  }
  return state
}

function builtInName(type: Type): string {
  const symbol = type.getSymbol()
  return symbol && isBuiltIn(symbol) ? symbol.name : ''
}
