import { realpathSync } from 'node:fs'
import path from 'node:path'
import { packageOf } from '../../../files/package-of.js'
import { isDeclaration, isInstalled, portablePath } from '../../../files/paths.js'
import type { TypeWarning } from '../../../manifest/type-node.js'
import type { NotedDisk } from '../../checker/noted-disk.js'
import type { Reflector } from '../../checker/reflector.js'
import { tsconfigRemovingComments } from '../../checker/tsconfig-removing-comments.js'

/**
 * A warning for each package among these files that was compiled with `removeComments`. Its declarations have lost
 * their docblocks, and with them tags such as `@writeOnly`.
 */
export function removedCommentsWarnings(reflector: Reflector, files: string[]): TypeWarning[] {
  const declarationFiles = new Set(files.filter(isDeclaration))
  const warnings = [...declarationFiles].map((file) =>
    reflector.memo(removedCommentsWarnings, file, () => warningForFile(reflector, file)),
  )
  return [...new Set(warnings)].filter((warning) => warning !== undefined)
}

function warningForFile(reflector: Reflector, file: string): TypeWarning | undefined {
  // The compiler's own library has no place on the disk.
  const owner = path.isAbsolute(file) ? packageOf(file) : undefined
  if (!owner) return undefined
  const warning = reflector.memo(warningForPackage, owner.folder, () => warningForPackage(reflector, owner))
  if (!warning) return undefined
  const hasDocblock = reflector.disk.readText(file)?.includes('/**')
  return hasDocblock ? undefined : warning
}

function warningForPackage(
  { root, disk }: Reflector,
  { name, folder }: { name: string; folder: string },
): TypeWarning | undefined {
  // The app's own declaration files are written by hand, or by a generator.
  const isApp = folder === packageOf(path.join(root, 'tsconfig.json'))?.folder
  if (isApp || isStrangers(disk, folder)) return undefined
  const tsconfigs = tsconfigRemovingComments(disk, folder)
  if (!tsconfigs) return undefined
  return {
    code: 'REMOVED_COMMENTS',
    place: `${portablePath(root, tsconfigs[0]!)} ${name}`,
    problem:
      'it is compiled with `removeComments`, so any docblock tags of its types are lost: a @writeOnly field is sent, and a rule such as @minimum is not checked.',
    fix: 'Set "removeComments": false there, and compile it again.',
  }
}

/** An installed package is the app's own if it is private, as a copy from a workspace is, or if it uses this one. */
function isStrangers(disk: NotedDisk, folder: string): boolean {
  if (!isInstalled(realpathSync(folder))) return false
  return !/"private"\s*:\s*true|"fastify-phalcon-openapi"/.test(
    disk.readText(path.join(folder, 'package.json'))!,
  )
}
