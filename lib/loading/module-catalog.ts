import path from 'node:path'
import type { Class } from '../../types/class.js'
import { DamagedManifest, NotInManifest, StaleManifest } from '../diagnostics/errors.js'
import { mainFile } from '../files/main-file.js'
import { findUp, isInstalled } from '../files/paths.js'
import { Catalog, type Loaded, type ClassRole } from '../manifest/catalog.js'
import { readManifest, type StoredManifest } from '../manifest/stored-manifest.js'
import type { ValueEntry } from '../manifest/type-node.js'
import { changedSource } from './changed-source.js'
import { notExported } from './load-value.js'

/** The default export of the module that `phalcon-openapi build --module` writes. */
interface ManifestModule {
  /** The module's own path, from the project's root. */
  file: string
  /** The text of a manifest file. */
  manifest: string
  /** Functions, because the module may run before one that it imports in a cycle. */
  values: Record<string, () => unknown>
}

const command = 'phalcon-openapi build --module'
const label = 'the `manifest` option'

/** Reads types from a module that holds the classes too, so that their names and files do not matter. */
export class ModuleCatalog extends Catalog {
  declare readonly manifest: StoredManifest
  override readonly holdsValues = true
  readonly #module: ManifestModule

  constructor(module: Partial<ManifestModule>) {
    const { file, manifest, values } = module
    const hasValues = values && Object.values(values).every((each) => typeof each === 'function')
    if (typeof file !== 'string' || typeof manifest !== 'string' || !hasValues)
      throw new DamagedManifest(label, 'it is not the default export of a manifest module', command)
    super(readManifest(manifest, label, command))
    this.#module = { file, manifest, values }
  }

  /** Nothing if the sources are unchanged, or not at hand. */
  staleError(): Error | undefined {
    const { file } = this.#module
    const main = mainFile()
    // A test runner's own place says nothing about the project's.
    const own = findUp(file, main && !isInstalled(main) ? path.dirname(main) : process.cwd())
    const changed = own && changedSource(this.manifest, path.resolve(own, '..', this.manifest.root))
    return changed
      ? new StaleManifest(file, changed, `Run \`${command} ${file}\`, then build again.`)
      : undefined
  }

  protected async find(classes: readonly Class[], role: ClassRole): Promise<string[]> {
    const { file, values } = this.#module
    const ids = new Map(Object.keys(values).map((id) => [this.#valueOf(id), id]))
    return classes.map((each) => {
      const unexported = this.idsNamed(each.name).filter((id) => !this.manifest.values[id]!.export)
      const id = ids.get(each) ?? (unexported.length === 1 ? unexported[0] : undefined)
      if (id && this.manifest.values[id] && this.covers(id, role)) return id
      const fix = `Export it, list it by name in the \`${role}s\` option, and run \`${command} ${file}\` again.`
      throw new NotInManifest(each.name, file, fix)
    })
  }

  protected async import(id: string, entry: ValueEntry): Promise<Loaded> {
    if (!entry.export) return notExported(entry)
    const value = this.#valueOf(id)
    if (value) return { value }
    return {
      reason: `${entry.file}:${entry.line} has not run yet. Declare it before the plugin is registered.`,
    }
  }

  #valueOf(id: string): unknown {
    try {
      return this.#module.values[id]?.()
    } catch {
      // Its declaration has not run yet.
      return undefined
    }
  }
}
