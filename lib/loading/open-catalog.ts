import { realpathSync, statSync } from 'node:fs'
import path from 'node:path'
import type { Class } from '../../types/class.js'
import type { PhalconOpenApiOptions } from '../../types/options.js'
import { InvalidOption } from '../diagnostics/errors.js'
import { mainFile } from '../files/main-file.js'
import { packageOf } from '../files/package-of.js'
import { findUp, isInstalled, isTypeScript, toPath } from '../files/paths.js'
import { hasInspector } from '../files/runtime.js'
import type { Catalog } from '../manifest/catalog.js'
import type { StoredManifest } from '../manifest/stored-manifest.js'
import { changedSource } from './changed-source.js'
import { declaredClasses } from './declared-classes.js'
import { locate } from './inspect-class.js'
import { openWithoutInspector } from './open-without-inspector.js'
import type { OpenSources } from './source-catalog.js'
import type { StoredCatalog } from './stored-catalog.js'
import { missingManifest, storedNear } from './stored-near.js'

type CatalogOptions = Pick<PhalconOpenApiOptions, 'tsconfig' | 'manifest' | 'cache'>

// Kept while their sources are unchanged, so that a project is read once however many apps use it.
const sourceCatalogs = new Map<string, { catalog: OpenSources; stored?: StoredManifest }>()

/** The compiled classes that have been handed over, and the catalog that they got. */
const catalogsOfCompiled = new WeakMap<Class, Catalog>()

/** The catalog of the project that these classes belong to. */
export async function openCatalog(classes: readonly Class[], options: CatalogOptions): Promise<Catalog> {
  const { manifest } = options
  if (typeof manifest === 'object' && !(manifest instanceof URL)) {
    const catalog = new (await import('./module-catalog.js')).ModuleCatalog(manifest)
    const stale = catalog.staleError()
    if (!stale) return catalog
    if (!hasInspector || !isTypeScript(runningFile(classes))) throw stale
    return fromSources(classes, options)
  }
  if (!hasInspector) return openWithoutInspector(classes[0]!.name, manifest)

  const main = mainFile()
  const nearMain = main && isTypeScript(main) ? undefined : storedNear(main, manifest)
  if (nearMain?.recognise(classes[0]!)) return nearMain.checked()

  const running = runningFile(classes)
  const stored = storedNear(running, manifest) ?? (isInstalled(running) ? nearMain : undefined)
  if (isTypeScript(running)) return fromSources(classes, options, stored)
  if (stored?.isCompiled) return stored.checked()
  if (manifest && !stored) throw missingManifest(manifest)
  return fromSources(classes, options)
}

/** A file of the app's own, where some of its classes come from other packages. */
function runningFile(classes: readonly Class[]): string {
  const files = locate(declaredClasses(classes)).map(({ file }) => file)
  const main = mainFile()
  const home = main && !isInstalled(main) ? packageOf(main)?.folder : process.cwd()
  const local = files.filter((file) => !isInstalled(file))
  return local.find((file) => packageOf(file)?.folder === home) ?? local[0] ?? files[0]!
}

async function fromSources(
  classes: readonly Class[],
  options: CatalogOptions,
  stored?: StoredCatalog,
): Promise<Catalog> {
  const { openSources } = await import('./source-catalog.js')
  const running = runningFile(classes)
  const folder = path.dirname(
    isInstalled(running) ? running.split(/(?<=[\\/]node_modules)[\\/]/)[0]! : running,
  )
  const named = options.tsconfig && toPath(options.tsconfig)
  if (named && !statSync(named, { throwIfNoEntry: false })?.isFile())
    throw new InvalidOption('tsconfig', `names ${named}, which is no file.`)
  const tsconfig = named ? realpathSync(named) : findUp('tsconfig.json', folder)
  const marker = tsconfig ?? findUp('package.json', folder)
  const root = marker ? path.dirname(marker) : folder
  const key = `${options.cache} ${tsconfig ?? root}`
  const known = sourceCatalogs.get(key)
  if (known) {
    // Code that was compiled before an edit keeps the types that it was compiled with.
    if (classes.every((each) => catalogsOfCompiled.get(each) === known.catalog)) return known.catalog
    // A watcher such as vite-node runs the app anew in the same process.
    const isCurrent = known.catalog.reader.isCurrent() && !(known.stored && changedSource(known.stored, root))
    if (!isCurrent) {
      known.catalog.reader.stop()
      sourceCatalogs.delete(key)
    }
  }
  if (!sourceCatalogs.has(key)) {
    const isFresh = stored?.root === root && !changedSource(stored.manifest, root)
    const start = isFresh ? { stored: stored.manifest } : { isCached: options.cache }
    sourceCatalogs.set(key, { catalog: openSources(root, tsconfig, start), stored: start.stored })
  }
  const { catalog } = sourceCatalogs.get(key)!
  if (!isTypeScript(running)) for (const each of classes) catalogsOfCompiled.set(each, catalog)
  return catalog
}
