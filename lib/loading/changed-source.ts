import path from 'node:path'
import { hasChanged } from '../files/hash.js'
import type { StoredManifest } from '../manifest/stored-manifest.js'

/** The first source below `root` that is no longer what the manifest was read from. */
export function changedSource({ files }: StoredManifest, root: string): string | undefined {
  return Object.keys(files).find((file) => hasChanged(path.resolve(root, file), files[file]!.hash))
}
