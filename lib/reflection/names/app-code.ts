import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import type { NodeHandle, Type } from 'typescript/sync'
import { isAppFile } from '../../files/is-app-file.js'
import { isClass } from '../checker/class-chain.js'

/** The node of a declaration, if it is the app's. The file of any other is not fetched. */
export function appDeclaration(handle: NodeHandle | undefined): Node | undefined {
  if (!handle || !isAppFile(handle.path)) return undefined
  return handle.resolve()
}

/** The class of the app whose instances have this type. */
export function appClassOf(type: Type): ClassLikeDeclaration | undefined {
  const declaration = appDeclaration(type.getSymbol()?.valueDeclaration)
  if (!declaration || !isClass(declaration)) return undefined
  return declaration
}
