import { readdirSync, realpathSync, statSync } from 'node:fs'
import path from 'node:path'
import { Observations } from '../files/observations.js'
import { outputAmong, tsconfigOf } from '../files/outputs.js'
import { findUp, isTypeScript } from '../files/paths.js'
import { emptyManifest } from '../manifest/manifest.js'
import { Compiler } from '../reflection/compiler.js'
import { type ProjectScan, scanProject } from '../reflection/scan-project.js'
import type { Dependencies } from '../sources/dependencies.js'
import { ProjectSources } from '../sources/project-sources.js'
import { emissionOf, type Project } from '../sources/project.js'
import { CommandError } from './command-error.js'
import { findErrors } from './find-errors.js'
import { findWarnings } from './find-warnings.js'
import { printWarning } from './print-warning.js'

export interface ReflectedApp extends ProjectScan {
  compiler: Compiler
  project: Project
  sources: ProjectSources
  dependencies: Dependencies
  /** The compiled file that the nearest tsconfig has made of a source, if there is one. */
  outputOf(source: string): string | undefined
}

function findTsconfig(option: string | undefined): string | undefined {
  if (option === undefined) return findUp('tsconfig.json', process.cwd())
  const isFolder = statSync(option, { throwIfNoEntry: false })?.isDirectory()
  const file = isFolder ? path.join(option, 'tsconfig.json') : option
  if (!statSync(file, { throwIfNoEntry: false })) throw new CommandError(`${file} does not exist.`)
  return realpathSync(file)
}

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name)
    if (/^(?:\.|node_modules$)/.test(entry.name)) return []
    return entry.isDirectory() ? sourcesIn(file) : isTypeScript(file) ? [file] : []
  })
}

function outputFinder(
  compiler: Compiler,
  tsconfig: string | undefined,
  projects: Project[],
): ReflectedApp['outputOf'] {
  const projectsByTsconfig = new Map([[tsconfig, projects]])
  return (source) => {
    const nearest = tsconfigOf(source)
    if (!nearest) return outputAmong([], source)
    if (!projectsByTsconfig.has(nearest))
      projectsByTsconfig.set(nearest, compiler.readProjects(nearest, new Observations()))
    return outputAmong(projectsByTsconfig.get(nearest)!.map(emissionOf), source)
  }
}

/** Reflects the app of a tsconfig, or each app of one that only has references, and hands it to `store`. */
export async function readApps(
  option: string | undefined,
  store: (app: ReflectedApp) => void,
): Promise<void> {
  const tsconfig = findTsconfig(option)
  const root = path.dirname(tsconfig ?? findUp('package.json', process.cwd()) ?? path.resolve('package.json'))
  let stored = 0
  for (let index = 0, count = 1; index < count; index++) {
    const compiler = new Compiler(root, emptyManifest())
    const tools = async (): Promise<Compiler> => compiler
    const sources = new ProjectSources(tsconfig)
    try {
      const projects = await sources.projectsOf(tsconfig, tools)
      if (index === 0 && projects[0]!.fileNames.length === 0) count = projects.length
      const project = tsconfig ? projects[index]! : { ...projects[0]!, fileNames: sourcesIn(root) }
      if (project.fileNames.length === 0) continue
      const dependencies = await sources.include([], tools, project)
      const found = scanProject(compiler.loadAll(dependencies))
      const isApp =
        found.uses.size > 0 ||
        Object.values(compiler.manifest.controllers).some(({ actions }) => actions.length > 0)
      if (!isApp) continue
      const errors = findErrors(compiler.manifest, found)
      if (errors.length > 0) throw new CommandError(errors.join('\n'))
      for (const warning of findWarnings(compiler.manifest, found)) printWarning(warning)
      store({
        ...found,
        compiler,
        project,
        sources,
        dependencies,
        outputOf: outputFinder(compiler, tsconfig, projects),
      })
      stored++
    } finally {
      compiler.close()
    }
  }
  if (stored === 0)
    throw new CommandError(
      `Found no controller in ${tsconfig ?? root}. Name the app's tsconfig with --project.`,
    )
}
