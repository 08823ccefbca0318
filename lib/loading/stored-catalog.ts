import { existsSync, realpathSync } from 'node:fs'
import path from 'node:path'
import type { Class } from '../../types/class.js'
import { NotInManifest, StaleManifest } from '../diagnostics/errors.js'
import { hashText, readText } from '../files/hash.js'
import { findUp, isDeclaration } from '../files/paths.js'
import { hasInspector } from '../files/runtime.js'
import { Catalog, type Loaded, type ClassRole } from '../manifest/catalog.js'
import { readManifest, type StoredManifest } from '../manifest/stored-manifest.js'
import type { ValueEntry } from '../manifest/type-node.js'
import { changedSource } from './changed-source.js'
import { baseClassesOf } from './declared-classes.js'
import { locate } from './inspect-class.js'
import { loadExport } from './load-value.js'

const command = 'phalcon-openapi build'

/** Reads the types of compiled code from the manifest beside it. */
export class StoredCatalog extends Catalog {
  declare readonly manifest: StoredManifest
  readonly root: string
  readonly #folder: string
  /** Compiled files, by their source. Checking them and finding classes in them both need their text. */
  readonly #texts = new Map<string, string | undefined>()
  #isChecked = false
  #runsSources = false

  constructor(readonly file: string) {
    super(readManifest(readText(file) ?? '', file, command))
    this.#folder = path.dirname(file)
    this.root = path.resolve(this.#folder, this.manifest.root)
  }

  /** False for a project that runs its TypeScript as it is. */
  get isCompiled(): boolean {
    return Object.values(this.manifest.files).some(({ output, installed }) => output && !installed)
  }

  /**
   * The value id of a running class, if the compiled file for its name holds its source text.
   * That is far quicker than the inspector.
   */
  recognise(running: Class): string | undefined {
    const [id, another] = this.idsNamed(running.name)
    if (!id || another) return undefined
    const text = this.#compiledText(this.manifest.values[id]!.file)
    return text?.includes(Function.prototype.toString.call(running)) ? id : undefined
  }

  /** Itself, unless it is stale. `runsSources` says that the TypeScript runs, and not what it was compiled to. */
  checked(runsSources = false): this {
    if (this.#isChecked) return this
    this.#runsSources = runsSources
    for (const [source, { outputHash }] of Object.entries(this.manifest.files)) {
      const text = outputHash && !runsSources ? this.#compiledText(source) : undefined
      // A file that was not deployed has not changed.
      if (text !== undefined && hashText(text) !== outputHash)
        throw new StaleManifest(
          this.file,
          this.#outputOf(source),
          `Run \`${command}\` after each compilation, or delete the manifest to read the sources.`,
        )
    }
    const source = changedSource(this.manifest, this.root)
    const fix = this.isCompiled ? `Compile again, then run \`${command}\`.` : `Run \`${command}\` again.`
    if (source) throw new StaleManifest(this.file, source, fix)
    this.#isChecked = true
    return this
  }

  protected async find(classes: readonly Class[], role: ClassRole): Promise<string[]> {
    const ids = classes.map((each) => this.recognise(each))
    this.#texts.clear()
    if (hasInspector) locate(classes.filter((_, index) => !ids[index]))
    for (const [index, each] of classes.entries()) {
      const id = (ids[index] ??= await (hasInspector
        ? this.#findByFile(each)
        : this.#findByImport(each, role)))
      if (id && this.covers(id, role)) continue
      const fix = `Run \`${command}\` again, or \`${command} --module\` for a bundle. If it misses the class, list it by name in the \`${role}s\` option, and give it a name that is unique in its file.`
      throw new NotInManifest(each.name, this.file, fix)
    }
    return ids as string[]
  }

  protected import(_id: string, entry: ValueEntry, neighbour: Class | undefined): Promise<Loaded> {
    return loadExport(entry, this.#outputOf(entry.file), neighbour)
  }

  async #findByFile(running: Class): Promise<string | undefined> {
    const { file } = locate([running])[0]!
    const { values } = this.manifest
    const inFile = Object.keys(values).filter((id) => this.#outputOf(values[id]!.file) === file)
    const named = inFile.filter((id) => values[id]!.name === running.name)
    if (named.length === 1) return named[0]
    // A compiler may rename a class, and a package may keep its code apart from its declarations.
    const installed = this.idsNamed(running.name).filter(
      (id) => this.manifest.files[values[id]!.file]?.installed,
    )
    // A decorator may have put a subclass in the place of the class, under the same export.
    const replaced = baseClassesOf(running).flatMap(({ name }) => this.idsNamed(name))
    for (const id of [...inFile, ...installed, ...replaced]) {
      const loaded = await this.import(id, values[id]!, inFile.includes(id) ? running : undefined)
      if ('value' in loaded && loaded.value === running) return id
    }
    return undefined
  }

  /** `build` notes each class of the project, so one that cannot be imported is known if its name leaves no other. */
  async #findByImport(running: Class, role: ClassRole): Promise<string | undefined> {
    const { values } = this.manifest
    const isImportable = (id: string): boolean => Boolean(values[id]!.export && !values[id]!.awaits)
    const named = this.idsNamed(running.name)
    // A compiler may rename a class, and names an anonymous one as it likes.
    const others = (): string[] =>
      role === 'controller' ? Object.keys(this.manifest.controllers) : this.idsNamed('default')
    const candidates = named.length > 0 ? named : others()
    for (const id of candidates.filter(isImportable)) {
      const loaded = await this.import(id, values[id]!, undefined)
      if ('value' in loaded && loaded.value === running) return id
    }
    const [id, another] = named.filter((each) => !isImportable(each))
    return another ? undefined : id
  }

  #compiledText(source: string): string | undefined {
    if (!this.#texts.has(source))
      this.#texts.set(source, this.manifest.files[source]?.output && readText(this.#outputOf(source)))
    return this.#texts.get(source)
  }

  #outputOf(source: string): string {
    const { output, installed } = this.manifest.files[source] ?? {}
    if (this.#runsSources && !installed && !isDeclaration(source)) return path.resolve(this.root, source)
    const file = output ? path.resolve(this.#folder, output) : path.resolve(this.root, source)
    if (!installed || existsSync(file)) return file
    const moved = findUp(path.join('node_modules', installed), this.#folder)
    return moved ? realpathSync(moved) : file
  }
}
