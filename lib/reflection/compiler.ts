import path from 'node:path'
import { API } from 'typescript/sync'
import { SourceNotFound } from '../diagnostics/errors.js'
import { type Layout, layoutOnDisk, outputIn } from '../files/layout.js'
import { compiledName, findUp, isDeclaration, isInstalled } from '../files/paths.js'
import type { Manifest } from '../manifest/manifest.js'
import { Reflector } from './checker/reflector.js'
import { type ClassClue, findClass } from './find-class.js'
import { defaultProject, type Project, readProjects } from './project.js'
import { reflectClass } from './reflect-class.js'

/** A running type checker, which reflects classes into a manifest until it is closed. */
export class Compiler {
  /** The tsconfig's own project, and those that it refers to. */
  readonly projects: Project[]
  readonly sources: string[]
  readonly #api: API
  readonly #extraFiles = new Set<string>()
  readonly #layouts = new Map<string, Layout[]>()
  #project: Project | undefined
  #reflector: Reflector | undefined

  constructor(
    readonly root: string,
    readonly tsconfig: string | undefined,
    readonly manifest: Manifest,
  ) {
    this.#api = new API({ cwd: root })
    try {
      this.projects = tsconfig ? readProjects(this.#api, tsconfig) : [defaultProject(root)]
    } catch (error) {
      this.close()
      throw error
    }
    this.sources = this.projects.flatMap(({ fileNames }) => fileNames)
  }

  /** Makes sure that the program holds these files, which the tsconfig may leave out. */
  include(files: string[], project?: Project): Reflector {
    const known = this.#reflector
    if (known && files.every((file) => known.program.getSourceFile(file))) return known
    for (const file of files) this.#extraFiles.add(file)
    const { fileNames, options } = (this.#project ??=
      project ??
      this.projects.find((each) => each.fileNames.includes(files[0]!)) ??
      this.projects.find((each) => each.fileNames.length > 0) ??
      this.projects[0]!)
    const roots = new Set([...fileNames, ...this.#extraFiles])
    const program = this.#api.createProgram([...roots], {
      ...options,
      allowImportingTsExtensions: true,
      noEmit: true,
    })
    return (this.#reflector = new Reflector(program, this.root, this.manifest))
  }

  /** Reflects a running class, and gives its value id. */
  reflect(clue: ClassClue, role: 'controller' | 'dto'): string {
    const reflector = this.include([clue.file])
    const source = reflector.program.getSourceFile(clue.file)
    if (!source) throw new SourceNotFound(clue.name, `the compiler cannot read ${clue.file}.`)
    return reflectClass(reflector, findClass(reflector, source, clue), role)
  }

  /** The compiled file that the nearest tsconfig has made of a source, if there is one. */
  outputOf(source: string): string | undefined {
    if (isDeclaration(source)) return compiledName(source)
    const tsconfig = isInstalled(source) ? undefined : findUp('tsconfig.json', path.dirname(source))
    if (!tsconfig) return undefined
    if (!this.#layouts.has(tsconfig)) {
      const projects = tsconfig === this.tsconfig ? this.projects : readProjects(this.#api, tsconfig)
      const layouts = projects.flatMap(({ fileNames, options, folder }) =>
        options.noEmit ? [] : (layoutOnDisk(fileNames, options.outDir ?? folder) ?? []),
      )
      this.#layouts.set(tsconfig, layouts)
    }
    return this.#layouts
      .get(tsconfig)!
      .map((layout) => outputIn(layout, source))
      .find(Boolean)
  }

  close(): void {
    this.#api.close()
  }
}
