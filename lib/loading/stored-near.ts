import { existsSync, realpathSync, statSync } from 'node:fs'
import path from 'node:path'
import { InvalidOption } from '../diagnostics/errors.js'
import { findUp, toPath } from '../files/paths.js'
import { manifestName } from '../manifest/stored-manifest.js'
import { StoredCatalog } from './stored-catalog.js'

// Kept for the life of the process, so that a manifest is read once however many apps use it.
const storedCatalogs = new Map<string, StoredCatalog>()

/** The manifest that the option names, or else the nearest above a running file. */
export function storedNear(
  running: string | undefined,
  option: string | URL | undefined,
): StoredCatalog | undefined {
  let file = option ? toPath(option) : running && findUp(manifestName, path.dirname(running))
  if (file && statSync(file, { throwIfNoEntry: false })?.isDirectory()) file = path.join(file, manifestName)
  if (!file || !existsSync(file)) return undefined
  if (!storedCatalogs.has(file)) storedCatalogs.set(file, new StoredCatalog(realpathSync(file)))
  return storedCatalogs.get(file)
}

export function missingManifest(option: string | URL): Error {
  return new InvalidOption(
    'manifest',
    `names ${toPath(option)}, where there is none. Run \`phalcon-openapi build\`.`,
  )
}
