import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { Reflector } from '../../checker/reflector.js'
import { registerValue } from '../../checker/register-value.js'
import { typeAtPath } from '../../checker/type-parts.js'
import { resolveName } from '../../names/resolve-name.js'
import { followAliases, type WrittenType } from '../written-type.js'

/** A value as a type names it. `(typeof app.schemas)['signUp']` has the name `app.schemas` and the key `signUp`. */
export interface ValuePath {
  name: Node
  keys: string[]
}

/** Where a schema is at run time: the value id of a constant or a class, and the properties that lead on from it. */
export interface SchemaLocation {
  value?: string
  path?: string[]
}

/** The value that a written type names with `typeof`, if it does. */
export function valuePathOf(reflector: Reflector, written: WrittenType): ValuePath | undefined {
  const { node, bindings } = followAliases(reflector, written)
  if (is.isTypeQueryNode(node)) return { name: node.exprName, keys: [] }
  if (!is.isIndexedAccessTypeNode(node)) return undefined
  const key = stringLiteralText(node.indexType)
  if (key === undefined) return undefined
  const outer = valuePathOf(reflector, { node: node.objectType, bindings })
  return outer && { name: outer.name, keys: [...outer.keys, key] }
}

/** `email` for the type `'email'`. */
export function stringLiteralText(node: Node): string | undefined {
  if (!is.isLiteralTypeNode(node)) return undefined
  return is.isStringLiteral(node.literal) ? node.literal.text : undefined
}

/** `Schema` for `Schema.infer`. */
export function withoutLastStep({ name, keys }: ValuePath): ValuePath | undefined {
  if (keys.length > 0) return { name, keys: keys.slice(0, -1) }
  return is.isQualifiedName(name) ? { name: name.left, keys } : undefined
}

export function typeOfValue(reflector: Reflector, { name, keys }: ValuePath): Type | undefined {
  return typeAtPath(reflector, reflector.typeAt(name), ...keys)
}

/** Finds `Schema`, `schemas.signUp` or `SignUp.schema`. The result is empty for a function's parameter and the like. */
export function locateSchema(reflector: Reflector, { name, keys }: ValuePath): SchemaLocation {
  const declaration = resolveName(reflector, name)?.valueDeclaration?.resolve()
  const isLoadable =
    declaration && (is.isVariableDeclaration(declaration) || is.isClassDeclaration(declaration))
  if (isLoadable) {
    const value = registerValue(reflector, declaration)
    return keys.length > 0 ? { value, path: keys } : { value }
  }
  if (!is.isQualifiedName(name)) return {}
  return locateSchema(reflector, { name: name.left, keys: [name.right.text, ...keys] })
}
