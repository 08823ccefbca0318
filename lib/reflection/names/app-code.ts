import path from 'node:path'
import { fileURLToPath } from 'node:url'
import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import type { NodeHandle, Type } from 'typescript/sync'
import { packageOf } from '../../files/package-of.js'
import { isInstalled } from '../../files/paths.js'
import { isClass } from '../checker/class-chain.js'

const comparable = (file: string): string => file.replaceAll('\\', '/').toLowerCase()

// A linked copy of this package is outside node_modules, and is no part of the app all the same.
const packageRoot = comparable(packageOf(fileURLToPath(import.meta.url))?.folder ?? '')
const packageFolders = ['lib', 'dist', 'types'].map((folder) => `${packageRoot}/${folder}/`)
const isAppFileByPath = new Map<string, boolean>()

/** Whether a file is the app's or a workspace's, and not a package's or the platform's. */
export function isAppFile(file: string): boolean {
  if (!isAppFileByPath.has(file)) isAppFileByPath.set(file, !isExternalFile(file))
  return isAppFileByPath.get(file)!
}

function isExternalFile(file: string): boolean {
  // The compiler's own library has no place on the disk.
  if (!path.isAbsolute(file)) return true
  if (isInstalled(file)) return true
  return packageFolders.some((folder) => comparable(file).startsWith(folder))
}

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
