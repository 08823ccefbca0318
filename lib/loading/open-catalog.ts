import { existsSync } from 'node:fs'
import path from 'node:path'
import type { PhalconOpenApiOptions } from '../../types/options.js'
import { InvalidOption } from '../errors.js'
import type { Class } from '../schema/shape.js'
import type { Catalog } from './catalog.js'
import { toPath } from './classes-in.js'
import { findUp } from './layout.js'
import { locate, SourceCatalog } from './source-catalog.js'

/** Kept for the life of the process, so that a class is reflected once however many apps use it. */
const catalogs = new Map<string, Catalog>()

/** The catalog of the project that these classes belong to. */
export async function openCatalog(
  classes: readonly Class[],
  options: Pick<PhalconOpenApiOptions, 'tsconfig' | 'manifest'>,
): Promise<Catalog> {
  const files = locate(classes).map(({ file }) => file)
  const folder = path.dirname(files.find((file) => !/[\\/]node_modules[\\/]/.test(file)) ?? files[0]!)
  const tsconfig = options.tsconfig ? toPath(options.tsconfig) : findUp('tsconfig.json', folder)
  if (tsconfig && !existsSync(tsconfig))
    throw new InvalidOption('tsconfig', `names ${tsconfig}, which does not exist.`)
  const marker = tsconfig ?? findUp('package.json', folder)
  const root = marker ? path.dirname(marker) : folder
  const key = tsconfig ?? root
  if (!catalogs.has(key)) catalogs.set(key, new SourceCatalog(root, tsconfig))
  return catalogs.get(key)!
}
