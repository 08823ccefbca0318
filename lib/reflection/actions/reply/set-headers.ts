import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { type HeaderNode, withoutHeader } from '../../../manifest/header-node.js'
import { isBuiltIn, isBuiltInNamed, isIntBrand } from '../../checker/known-types.js'
import { unionMembers } from '../../checker/type-parts.js'
import { resolveName } from '../../names/resolve-name.js'
import type { ReplyScope } from './reply-scope.js'
import type { ReplyState } from './reply-state.js'

const isPresent = (type: Type): boolean => !(type.flags & (TypeFlags.Undefined | TypeFlags.Null))

const isAlwaysPresent = (type: Type): boolean => unionMembers(type).every(isPresent)

/** The texts that a value can be, if they are all constants: both for `isCsv ? 'text/csv' : 'text/plain'`. */
export function constantTexts(type: Type): string[] | undefined {
  const members = unionMembers(type).filter(isPresent)
  if (!members.every((member) => member.isStringLiteralType())) return undefined
  return members.map(({ value }) => value)
}

/** The type of a property's value. The checker widens `{ status: 201 }` to `number`, and this gives `201`. */
export function propertyValueType(scope: ReplyScope, property: Symbol): Type {
  const type = scope.reflector.checker.getTypeOfSymbol(property)
  const mayBeWidened = type.flags & (TypeFlags.String | TypeFlags.Number)
  if (!mayBeWidened) return type

  const declaration = property.declarations[0]?.resolve()
  if (!declaration) return type
  if (is.isPropertyAssignment(declaration)) return scope.typeOf(declaration.initializer)
  if (is.isShorthandPropertyAssignment(declaration)) return typeOfVariable(scope, declaration.name) ?? type
  return type
}

/** The type of the variable `status` in `{ status }`. */
function typeOfVariable(scope: ReplyScope, name: Node): Type | undefined {
  const { reflector } = scope
  const argumentType = scope.argumentTypeOf(name.getText())
  if (argumentType) return argumentType
  const variable = resolveName(reflector, name)
  return variable && reflector.checker.getTypeOfSymbol(variable)
}

/** The state after `reply.type(value)`. A type that is no constant is the wildcard. */
export function setMediaType(state: ReplyState, value: Type): ReplyState {
  const mediaTypes = constantTexts(value)?.map(withoutParameters) ?? ['*/*']
  // A value that may be undefined may leave the earlier type in place.
  const earlier = isAlwaysPresent(value) ? [] : state.mediaTypes
  return { ...state, mediaTypes: [...new Set([...mediaTypes, ...earlier])] }
}

/** `text/csv` for `Text/CSV; charset=utf-8`. */
function withoutParameters(contentType: string): string {
  return contentType.split(';')[0]!.trim().toLowerCase()
}

/** Adds or replaces a header. One that every path had set before is still always there. */
export function withHeader(state: ReplyState, header: HeaderNode): ReplyState {
  const others = withoutHeader(state.headers, header.name)
  const replaced = state.headers.filter((each) => !others.includes(each))
  const wasAlwaysSet = replaced.some(({ always }) => always)
  const added: HeaderNode = wasAlwaysSet ? { ...header, always: true } : header
  return { ...state, headers: [...others, added] }
}

/** The state after `reply.header(name, value)`. `isCertain` is false where this name is only one of several choices. */
export function setHeader(state: ReplyState, name: string, value: Type, isCertain: boolean): ReplyState {
  if (name.toLowerCase() === 'content-type') return setMediaType(state, value)
  const header: HeaderNode = { name, type: headerType(value) }
  if (isCertain && isAlwaysPresent(value)) header.always = true
  return withHeader(state, header)
}

function headerType(value: Type): HeaderNode['type'] {
  const members = unionMembers(value).filter(isPresent)
  if (members.length === 0) return 'string'
  if (members.every(isInteger)) return 'integer'
  return members.every(isNumber) ? 'number' : 'string'
}

function isInteger(type: Type): boolean {
  if (type.isNumberLiteralType()) return Number.isInteger(type.value)
  return type.isIntersectionType() && isIntBrand(type)
}

function isNumber(type: Type): boolean {
  return Boolean(type.flags & TypeFlags.NumberLike) || isInteger(type)
}

/** The state after `reply.headers(object)`, given the object's type. */
export function setHeaders(scope: ReplyScope, before: ReplyState, headers: Type): ReplyState {
  const choices = unionMembers(headers)
  const properties = choices.filter(hasHeadersAsKeys).flatMap((choice) => choice.getProperties())
  let state = before
  for (const property of properties) {
    // Node's own type of headers lists every header that there is.
    if (isBuiltIn(property)) continue
    const isCertain = choices.length === 1 && !(property.flags & SymbolFlags.Optional)
    state = setHeader(state, property.name, propertyValueType(scope, property), isCertain)
  }
  return state
}

function hasHeadersAsKeys(type: Type): boolean {
  if (!type.isObjectType() && !type.isIntersectionType()) return false
  return !isBuiltInNamed(type.getSymbol(), 'Headers', 'Array')
}
