import { findSourceMap } from 'node:module'
import path from 'node:path'
import type { Class } from '../../types/class.js'
import { SourceNotFound } from '../diagnostics/errors.js'
import { type Layout, outputIn, traceSource } from '../files/layout.js'
import { outputAmong, tsconfigOf } from '../files/outputs.js'
import { compiledName, isDeclaration, isTypeScript, portablePath } from '../files/paths.js'
import { refuseOutdated } from '../files/refuse-outdated.js'
import { Catalog, type Loaded, type ClassRole } from '../manifest/catalog.js'
import type { Manifest } from '../manifest/manifest.js'
import type { ValueEntry } from '../manifest/type-node.js'
import { baseClassesOf, declaredClasses } from './declared-classes.js'
import { buildAdvice } from './import-compiler.js'
import { type RunningLocation, locate, wasAnyLoaded, wasLoaded } from './inspect-class.js'
import { loadExport } from './load-value.js'
import { RestartCache } from './restart-cache.js'
import { SourceReader } from './source-reader.js'

/** A catalog of a project's sources, which can tell when they have changed. */
export interface OpenSources extends Catalog {
  readonly reader: SourceReader
}

export function openSources(
  root: string,
  tsconfig: string | undefined,
  { stored, isCached }: { stored?: Manifest; isCached?: boolean },
): OpenSources {
  const cache = isCached ? RestartCache.open(root, tsconfig) : undefined
  return new SourceCatalog(new SourceReader(root, tsconfig, { stored, cache }), stored !== undefined)
}

/** Reads types from the sources of one project, as far as a stored manifest does not have them already. */
class SourceCatalog extends Catalog {
  /** How the running code was compiled. There is none where the TypeScript itself runs. */
  readonly #layouts: Layout[] = []

  constructor(
    readonly reader: SourceReader,
    readonly isStored: boolean,
  ) {
    super(reader.manifest)
  }

  override close(): void {
    this.reader.release()
  }

  protected async find(running: readonly Class[], role: ClassRole): Promise<string[]> {
    const classes = declaredClasses(running)
    const places = locate(classes)
    const stored = classes.map((each) => this.#storedId(each, role))
    const rest = classes.flatMap(({ name }, index) => (stored[index] ? [] : { name, place: places[index]! }))
    const compiled = rest.find(({ place }) => !isTypeScript(place.file))
    const { tsconfig } = this.reader
    const projects = compiled && tsconfig ? await this.reader.emissions(tsconfig, compiled.name) : []
    const sources = projects.flatMap(({ fileNames }) => fileNames)
    const wanted = rest.map(({ name, place }) => {
      const file = this.#sourceOf(name, place, sources)
      return { name, file, key: JSON.stringify([name, file, place]), line: () => originalLine(place) }
    })
    const ids = await this.reader.reflect(wanted, role)
    const found = stored.map((id) => id ?? ids.shift()!)
    for (const [index, each] of classes.entries()) {
      const base = this.#classReplacedBy(each, found[index]!)
      if (base) found[index] = (await this.find([base], role))[0]!
    }
    return found
  }

  /** A decorator of the app's may return `class extends target {}`, whose own source shows no action. */
  #classReplacedBy(running: Class, id: string): Class | undefined {
    const isEmpty = this.manifest.controllers[id]?.actions.length === 0
    return isEmpty && running.name === '' ? baseClassesOf(running)[0] : undefined
  }

  protected async import(_id: string, entry: ValueEntry, neighbour: Class | undefined): Promise<Loaded> {
    const source = path.resolve(this.reader.root, entry.file)
    const own = isDeclaration(source) ? compiledName(source) : source
    const runsCompiled = this.#layouts.length > 0 || isDeclaration(source)
    const mirrored = this.#layouts.flatMap((layout) => outputIn(layout, source) ?? [])
    const likeliest = runsCompiled ? mirrored[0] : own
    if (likeliest && wasLoaded(likeliest)) return loadExport(entry, likeliest, neighbour)
    // Where the TypeScript runs, only a compiled copy that is loaded already can be the one that the app uses.
    if (!runsCompiled && !wasAnyLoaded(path.basename(compiledName(source))))
      return loadExport(entry, own, neighbour)

    const outputs = [...mirrored, await this.#outputOf(source, entry.name)]
    const files = (runsCompiled ? [...outputs, own] : [own, ...outputs]).filter((file) => file !== undefined)
    return loadExport(entry, files.find(wasLoaded) ?? files[0]!, neighbour)
  }

  /** What a source's own project compiles it to. A start from a stored manifest does not wake the compiler for it. */
  async #outputOf(source: string, subject: string): Promise<string | undefined> {
    const isAllStored = this.isStored && !this.reader.hasClasses
    const tsconfig = isAllStored ? undefined : tsconfigOf(source)
    return outputAmong(tsconfig ? await this.reader.emissions(tsconfig, subject) : [], source)
  }

  #storedId(running: Class, role: ClassRole): string | undefined {
    if (!this.isStored) return undefined
    const file = portablePath(this.reader.root, locate([running])[0]!.file)
    const [id, another] = this.idsNamed(running.name).filter(
      (each) => this.manifest.values[each]!.file === file,
    )
    return id && !another && this.covers(id, role) ? id : undefined
  }

  #sourceOf(name: string, running: RunningLocation, sources: string[]): string {
    const { file, layout } = traceSource(running.file, sources) ?? {}
    if (!file) {
      const reason = `there is no manifest, and no TypeScript source was found for ${running.file}.`
      throw new SourceNotFound(
        name,
        `${reason} ${buildAdvice} If the sources are here, set the \`tsconfig\` option.`,
      )
    }
    if (layout && !this.#layouts.some(({ output }) => output === layout.output)) {
      refuseOutdated(
        sources.flatMap((source) => {
          const output = outputIn(layout, source)
          return output ? [{ source, output }] : []
        }),
      )
      this.#layouts.push(layout)
    }
    return file
  }
}

function originalLine({ url, file, line, column }: RunningLocation): number | undefined {
  const map = findSourceMap(url) ?? findSourceMap(file)
  if (map) return (map.findEntry(line, column) as { originalLine?: number }).originalLine
  return isTypeScript(file) ? line : undefined
}
