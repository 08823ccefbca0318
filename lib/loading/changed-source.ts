import { existsSync } from 'node:fs'
import path from 'node:path'
import { hasChanged } from '../files/hash.js'
import { isDeclaration } from '../files/paths.js'
import type { StoredManifest } from '../manifest/stored-manifest.js'
import { changedInput } from './changed-input.js'

/** The first file, by its path from `root`, that is no longer what the manifest was read from. */
export function changedSource(manifest: StoredManifest, root: string): string | undefined {
  const { files, inputs } = manifest
  const sources = Object.keys(files)
  const changed = sources.find((file) => hasChanged(path.resolve(root, file), files[file]!.hash))
  if (changed) return changed
  // Without the sources nothing can be built again, and the packages' types play no part.
  return inputs && hasSources(manifest, root) ? changedInput(inputs, root, sources) : undefined
}

function hasSources({ controllers, dtos, values }: StoredManifest, root: string): boolean {
  const files = Object.keys({ ...controllers, ...dtos }).map((id) => values[id]!.file)
  return files.some((file) => !isDeclaration(file) && existsSync(path.resolve(root, file)))
}
