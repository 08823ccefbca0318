import path from 'node:path'
import { readText } from '../files/hash.js'
import { isDeclaration } from '../files/paths.js'
import { refuseOutdated } from '../files/refuse-outdated.js'
import { type FileEntry, readManifest } from '../manifest/stored-manifest.js'

type Files = Record<string, FileEntry>

function earlierFiles(manifestFile: string): Files {
  try {
    return readManifest(readText(manifestFile) ?? '', manifestFile, '').files
  } catch {
    return {}
  }
}

/**
 * Throws if a source was edited after it was compiled. An incremental compiler skips a file that was only
 * touched, so a pair that the earlier manifest holds passes whatever its times.
 */
export function refuseUncompiled(files: Files, root: string, manifestFile: string): void {
  const earlier = earlierFiles(manifestFile)
  refuseOutdated(
    Object.entries(files).flatMap(([source, { hash, output, outputHash }]) => {
      const isKnown = earlier[source]?.hash === hash && earlier[source].outputHash === outputHash
      if (!output || isKnown || isDeclaration(source)) return []
      return [{ source: path.resolve(root, source), output: path.resolve(manifestFile, '..', output) }]
    }),
  )
}
