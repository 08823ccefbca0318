import { existsSync } from 'node:fs'
import path from 'node:path'
import { hashFile } from '../files/hash.js'
import { packageOf } from '../files/package-of.js'
import { portablePath } from '../files/paths.js'
import type { Manifest } from '../manifest/manifest.js'
import type { FileEntry } from '../manifest/stored-manifest.js'

interface Placement {
  root: string
  /** Where the manifest is stored. */
  folder: string
  outputOf(source: string): string | undefined
}

/** The hashes of the app's own files, and of those that its types come from. */
export function describeFiles(
  own: string[],
  { values, types }: Manifest,
  { root, folder, outputOf }: Placement,
): Record<string, FileEntry> {
  const used = [...Object.values(values), ...Object.values(types)].map(({ file }) => path.resolve(root, file))
  const home = packageOf(path.join(root, 'package.json'))?.folder
  const files: Record<string, FileEntry> = {}
  for (const source of [...new Set([...own, ...used])].sort()) {
    const hash = hashFile(source)
    const owner = packageOf(source)
    const isForeign = owner !== undefined && owner.folder !== home
    // An upgrade of this package leaves manifests valid.
    if (!hash || (isForeign && owner.name === 'fastify-phalcon-openapi')) continue
    const entry: FileEntry = (files[portablePath(root, source)] = { hash })
    const output = outputOf(source)
    if (!output || !existsSync(output)) continue
    entry.output = portablePath(folder, output)
    entry.outputHash = hashFile(output)
    if (isForeign && !output.startsWith(folder + path.sep))
      entry.installed = `${owner.name}/${portablePath(owner.folder, output)}`
  }
  return files
}
