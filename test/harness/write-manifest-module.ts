import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { manifestModule } from '../../lib/cli/manifest-module.js'
import { compiledName, findUp, isDeclaration, portablePath } from '../../lib/files/paths.js'
import { locate } from '../../lib/loading/inspect-class.js'
import { openCatalog } from '../../lib/loading/open-catalog.js'
import type { Class } from '../../types/class.js'

export interface Classes {
  controllers?: Class[]
  dtos?: Class[]
  webhooks?: Class
}

/** The `manifest` option for these classes, as `build --module` writes it, without a second run of the compiler. */
export async function writeManifestModule(classes: Classes): Promise<object> {
  const events = classes.webhooks ? [classes.webhooks] : []
  const controllers = [...(classes.controllers ?? []), ...events]
  const dtos = [...(classes.dtos ?? []), ...events]
  const catalog = await openCatalog(controllers, { cache: true })
  const ids = [
    ...(await catalog.identify(controllers, 'controller')),
    ...(await catalog.identify(dtos, 'dto')),
  ]
  catalog.close()
  const only = <Entry>(table: Record<string, Entry>) =>
    Object.fromEntries(Object.entries(table).filter(([id]) => ids.includes(id)))
  const { manifest } = catalog
  const root = path.dirname(findUp('tsconfig.json', path.dirname(locate(controllers)[0]!.file))!)
  const folder = mkdtempSync(path.join(tmpdir(), 'manifest-'))
  const file = path.join(folder, 'manifest.mjs')
  const content = { ...manifest, controllers: only(manifest.controllers), dtos: only(manifest.dtos) }
  try {
    const stored = { ...content, root: portablePath(folder, root), files: {} }
    writeFileSync(
      file,
      manifestModule(stored, file, (source) => (isDeclaration(source) ? compiledName(source) : source)),
    )
    return (await import(pathToFileURL(file).href)).default
  } finally {
    rmSync(folder, { recursive: true })
  }
}
