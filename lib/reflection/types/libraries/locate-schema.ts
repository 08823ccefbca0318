import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { registerValue } from '../../checker/register-value.js'
import { resolveName } from '../written-type.js'

/** Where a schema is at run time: a constant or a class, and the properties that lead on from it. */
export interface SchemaLocation {
  value?: string
  path?: string[]
}

/** Finds `Schema`, `schemas.signUp` or `SignUp.schema`, as written after `typeof`. */
export function locateSchema(reflector: Reflector, name: Node, path: string[] = []): SchemaLocation {
  const declaration = resolveName(reflector, name)?.valueDeclaration?.resolve()
  if (declaration && (is.isVariableDeclaration(declaration) || is.isClassDeclaration(declaration)))
    return { value: registerValue(reflector, declaration), ...(path.length > 0 && { path }) }
  return is.isQualifiedName(name) ? locateSchema(reflector, name.left, [name.right.text, ...path]) : {}
}
