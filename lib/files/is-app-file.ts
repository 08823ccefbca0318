import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { packageOf } from './package-of.js'
import { isInstalled } from './paths.js'

const comparable = (file: string): string => file.replaceAll('\\', '/').toLowerCase()

let ownFolders: string[] | undefined
const isAppFileByPath = new Map<string, boolean>()

/** Whether a file is the app's or a workspace's, and not a package's or the platform's. */
export function isAppFile(file: string): boolean {
  if (!isAppFileByPath.has(file)) isAppFileByPath.set(file, !isExternalFile(file))
  return isAppFileByPath.get(file)!
}

function isExternalFile(file: string): boolean {
  // The compiler's own library has no place on the disk.
  if (!path.isAbsolute(file)) return true
  return isInstalled(file) || isOwnFile(file)
}

/** Whether a file is this package's. A linked copy is outside node_modules, and is no part of the app all the same. */
export function isOwnFile(file: string): boolean {
  ownFolders ??= findOwnFolders()
  return ownFolders.some((folder) => comparable(file).startsWith(folder))
}

function findOwnFolders(): string[] {
  const home = comparable(packageOf(fileURLToPath(import.meta.url))?.folder ?? '')
  return ['lib', 'dist', 'types'].map((folder) => `${home}/${folder}/`)
}
