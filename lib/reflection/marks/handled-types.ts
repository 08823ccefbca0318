import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type } from 'typescript/sync'
import type { Reflector } from '../checker/reflector.js'
import { findAll } from '../checker/syntax.js'
import { innerTypes } from '../checker/type-parts.js'
import { isReference } from '../names/expression-syntax.js'
import { mayHaveMarks } from './may-have-marks.js'

/** The object types that some code handles, with those that they hold at any depth. */
export function handledTypes(reflector: Reflector, code: Node[]): Type[] {
  const found = new Map(code.flatMap((each) => typesIn(reflector, each)).map((type) => [type.id, type]))
  // A loop over a map also visits what is added on the way.
  for (const type of found.values()) {
    for (const part of partsOf(reflector, type)) found.set(part.id, part)
  }
  return [...found.values()].filter(isObjectLike)
}

function typesIn(reflector: Reflector, code: Node): Type[] {
  return reflector.memo(typesIn, code, () => reflector.typesAt(findAll(code, mayBeData)))
}

function mayBeData(node: Node): node is Node {
  if (is.isIdentifier(node)) return isReference(node)
  if (is.isCallExpression(node) || is.isNewExpression(node)) return true
  return is.isPropertyAccessExpression(node) || is.isObjectLiteralExpression(node)
}

function isObjectLike(type: Type): boolean {
  return type.isObjectType() || type.isIntersectionType()
}

/** A generic type may unfold for ever, as `interface Nest<T> { inner: Nest<T[]> }` does. */
const mostInstantiations = 200

function partsOf(reflector: Reflector, type: Type): readonly Type[] {
  return reflector.memo(partsOf, type.id, () => {
    const inner = innerTypes(reflector, type)
    if (!isObjectLike(type) || hasUnfoldedTooOften(reflector, type)) return inner
    const fields = type
      .getProperties()
      .filter(({ flags }) => !(flags & SymbolFlags.Method))
      .filter(({ declarations }) => declarations.some(({ path }) => mayHaveMarks(reflector, path)))
    return fields.length === 0 ? inner : [...inner, ...reflector.checker.getTypeOfSymbol(fields)]
  })
}

function hasUnfoldedTooOften(reflector: Reflector, type: Type): boolean {
  const symbol = type.getSymbol()
  if (!symbol) return false
  const instantiations = reflector.memo(hasUnfoldedTooOften, symbol.id, () => new Set<number>())
  return instantiations.add(type.id).size > mostInstantiations
}
