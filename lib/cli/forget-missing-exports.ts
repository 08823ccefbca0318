import { existsSync } from 'node:fs'
import path from 'node:path'
import { compiledName, isDeclaration } from '../files/paths.js'
import type { Manifest } from '../manifest/manifest.js'

/**
 * Marks a class as not exported if its declaration file has no code beside it, as with this package's own
 * `Message`, or a class of `@types/ws`. A manifest module that imported it could not be bundled.
 */
export function forgetMissingExports({ values }: Manifest, root: string): void {
  for (const value of Object.values(values)) {
    if (!isDeclaration(value.file)) continue
    const hasCode = existsSync(compiledName(path.resolve(root, value.file)))
    if (!hasCode) delete value.export
  }
}
