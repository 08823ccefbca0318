import { findSourceMap } from 'node:module'
import path from 'node:path'
import { SourceNotFound } from '../errors.js'
import { emptyManifest } from '../manifest/manifest.js'
import type { Compiler } from '../reflection/compiler.js'
import type { Class } from '../schema/shape.js'
import type { Catalog, Loaded } from './catalog.js'
import { type ClassLocation, locateClasses } from './inspect-class.js'
import { isTypeScript, Layout } from './layout.js'
import { loadExport } from './load-value.js'

/** Reads types from the sources of one project. */
export class SourceCatalog implements Catalog {
  readonly manifest = emptyManifest()
  readonly #layout = new Layout()
  readonly #values = new Map<string, unknown>()
  readonly #ids = {
    controller: new Map<Class, string | undefined>(),
    dto: new Map<Class, string | undefined>(),
  }
  /** A running class of each source file, by the file's path in the manifest. */
  readonly #residents = new Map<string, Class>()
  #compiler: Compiler | undefined

  constructor(
    readonly root: string,
    readonly tsconfig: string | undefined,
  ) {}

  async identify(classes: readonly Class[], role: 'controller' | 'dto'): Promise<(string | undefined)[]> {
    const ids = this.#ids[role]
    const fresh = classes.filter((each) => !ids.has(each))
    if (fresh.length > 0) {
      const locations = locate(fresh)
      const { Compiler } = await import('../reflection/compiler.js')
      const compiler = (this.#compiler ??= new Compiler(
        this.root,
        this.tsconfig,
        locations[0]!.file,
        this.manifest,
      ))
      const files = fresh.map(({ name }, index) => this.#sourceOf(name, locations[index]!, compiler))
      compiler.include(files)
      fresh.forEach((each, index) => {
        const line = (): number | undefined => originalLine(locations[index]!)
        const id = compiler.reflect({ name: each.name, file: files[index]!, line }, role)
        ids.set(each, id)
        if (id === undefined) return
        this.#values.set(id, each)
        this.#residents.set(this.manifest.values[id]!.file, each)
      })
    }
    // A class that is declared in a function is a new one on each call, under the same id.
    for (const each of classes) if (ids.get(each)) this.#values.set(ids.get(each)!, each)
    return classes.map((each) => ids.get(each))
  }

  async load(id: string): Promise<Loaded> {
    if (this.#values.has(id)) return { value: this.#values.get(id) }
    const entry = this.manifest.values[id]!
    if (entry.baseOf) {
      const heir = await this.load(entry.baseOf)
      return 'value' in heir ? { value: Object.getPrototypeOf(heir.value) } : heir
    }
    const file = this.#layout.runningFileOf(path.resolve(this.root, entry.file))
    const loaded = await loadExport(entry, file, this.#residents.get(entry.file))
    if ('value' in loaded) this.#values.set(id, loaded.value)
    return loaded
  }

  close(): void {
    this.#compiler?.close()
    this.#compiler = undefined
  }

  #sourceOf(name: string, { file }: ClassLocation, compiler: Compiler): string {
    const source = this.#layout.sourceOf(file, compiler.project.fileNames)
    if (source) return source
    throw new SourceNotFound(
      name,
      `no TypeScript source was found for ${file}. Run \`phalcon-openapi build\` after compiling, or set the \`tsconfig\` option.`,
    )
  }
}

const locations = new WeakMap<Class, ClassLocation>()

export function locate(classes: readonly Class[]): ClassLocation[] {
  const unknown = classes.filter((each) => !locations.has(each))
  const found = unknown.length > 0 ? locateClasses(unknown) : []
  unknown.forEach((each, index) => {
    if (!found[index]) throw new SourceNotFound(each.name, 'it is not declared in a file.')
    locations.set(each, found[index])
  })
  return classes.map((each) => locations.get(each)!)
}

function originalLine({ url, file, line, column }: ClassLocation): number | undefined {
  const map = findSourceMap(url) ?? findSourceMap(file)
  if (map) return (map.findEntry(line, column) as { originalLine?: number }).originalLine
  return isTypeScript(file) ? line : undefined
}
