import { findSourceMap } from 'node:module'
import path from 'node:path'
import type { Class } from '../../types/class.js'
import { SourceNotFound } from '../diagnostics/errors.js'
import { type Layout, outputIn, traceSource } from '../files/layout.js'
import { compiledName, isDeclaration, isTypeScript, portablePath } from '../files/paths.js'
import { refuseOutdated } from '../files/refuse-outdated.js'
import { Catalog, type Loaded, type Role } from '../manifest/catalog.js'
import { emptyManifest, type Manifest } from '../manifest/manifest.js'
import type { ValueEntry } from '../manifest/type-node.js'
import type { Compiler } from '../reflection/compiler.js'
import { importCompiler } from './import-compiler.js'
import { type ClassLocation, locate, wasLoaded } from './inspect-class.js'
import { loadExport } from './load-value.js'

const buildAdvice =
  'Run `phalcon-openapi build` after compiling and deploy its manifest with the code, or `phalcon-openapi build --module` for a bundle.'

/** Reads types from the sources of one project, as far as a stored manifest does not have them already. */
export class SourceCatalog extends Catalog {
  readonly #ids = { controller: new WeakMap<Class, string>(), dto: new WeakMap<Class, string>() }
  /** How the running code was compiled. There is none where the TypeScript itself runs. */
  readonly #layouts: Layout[] = []
  /** What a source's own project compiles it to. */
  readonly #outputs = new Map<string, string | undefined>()
  #compiler: Compiler | undefined

  constructor(
    readonly root: string,
    readonly tsconfig: string | undefined,
    readonly stored?: Manifest,
  ) {
    super(stored ?? emptyManifest())
  }

  override close(): void {
    this.#compiler?.close()
    this.#compiler = undefined
  }

  protected async find(classes: readonly Class[], role: Role): Promise<string[]> {
    const ids = this.#ids[role]
    locate(classes)
    const idOf = (each: Class): string | undefined => ids.get(each) ?? this.#storedId(each, role)
    const fresh = classes.filter((each) => !idOf(each))
    if (fresh.length > 0) {
      const locations = locate(fresh)
      const { Compiler } = await importCompiler(fresh[0]!.name, buildAdvice)
      const compiler = (this.#compiler ??= new Compiler(this.root, this.tsconfig, this.manifest))
      const files = fresh.map(({ name }, index) => this.#sourceOf(name, locations[index]!, compiler))
      compiler.include(files)
      fresh.forEach((each, index) => {
        const line = (): number | undefined => originalLine(locations[index]!)
        ids.set(each, compiler.reflect({ name: each.name, file: files[index]!, line }, role))
      })
      for (const { file } of Object.values(this.manifest.values))
        if (!this.#outputs.has(file))
          this.#outputs.set(file, compiler.outputOf(path.resolve(this.root, file)))
    }
    return classes.map((each) => idOf(each)!)
  }

  protected import(_id: string, entry: ValueEntry, neighbour: Class | undefined): Promise<Loaded> {
    const source = path.resolve(this.root, entry.file)
    const outputs = [
      ...this.#layouts.map((layout) => outputIn(layout, source)),
      this.#outputs.get(entry.file),
    ]
    const own = isDeclaration(source) ? compiledName(source) : source
    const runsCompiled = this.#layouts.length > 0 || isDeclaration(source)
    const files = (runsCompiled ? [...outputs, own] : [own, ...outputs]).filter((file) => file !== undefined)
    return loadExport(entry, files.find(wasLoaded) ?? files[0]!, neighbour)
  }

  #storedId(running: Class, role: Role): string | undefined {
    if (!this.stored) return undefined
    const file = portablePath(this.root, locate([running])[0]!.file)
    const [id, rival] = this.idsNamed(running.name).filter(
      (each) => this.manifest.values[each]!.file === file,
    )
    return id && !rival && this.covers(id, role) ? id : undefined
  }

  #sourceOf(name: string, running: ClassLocation, compiler: Compiler): string {
    const { file, layout } = traceSource(running.file, compiler.sources) ?? {}
    if (!file) {
      const reason = `there is no manifest, and no TypeScript source was found for ${running.file}.`
      throw new SourceNotFound(
        name,
        `${reason} ${buildAdvice} If the sources are here, set the \`tsconfig\` option.`,
      )
    }
    if (layout && !this.#layouts.some(({ output }) => output === layout.output)) {
      refuseOutdated(
        compiler.sources.flatMap((source) => {
          const output = outputIn(layout, source)
          return output ? [{ source, output }] : []
        }),
      )
      this.#layouts.push(layout)
    }
    return file
  }
}

function originalLine({ url, file, line, column }: ClassLocation): number | undefined {
  const map = findSourceMap(url) ?? findSourceMap(file)
  if (map) return (map.findEntry(line, column) as { originalLine?: number }).originalLine
  return isTypeScript(file) ? line : undefined
}
