import { existsSync } from 'node:fs'
import path from 'node:path'
import { findUp, portablePath } from '../loading/paths.js'
import { hashFile, readText } from '../manifest/hash.js'
import type { Manifest } from '../manifest/manifest.js'
import type { FileEntry } from '../manifest/stored-manifest.js'

/** The package that a file belongs to. A nameless package.json only sets the module format. */
export function packageOf(file: string): { name: string; folder: string } | undefined {
  const found = findUp('package.json', path.dirname(file))
  if (!found) return undefined
  const folder = path.dirname(found)
  const { name } = JSON.parse(readText(found)!.replace(/^\uFEFF/, '')) as { name?: string }
  if (name) return { name, folder }
  return path.dirname(folder) === folder ? undefined : packageOf(folder)
}

export interface Placement {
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
