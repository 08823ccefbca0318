import { isInstalled } from '../files/paths.js'
import { automaticTypes } from './automatic-types.js'
import { ImportGraph, type ImportNode } from './import-graph.js'
import type { ImportResolver } from './import-resolver.js'
import type { Reference } from './outline.js'
import { readsJavaScript } from './project.js'
import type { SourceEntry, SourceFiles } from './source-files.js'
import type { LazyTools } from './source-tools.js'

/** Finds all the files that a program with these roots would hold, without making one. */
export async function followImports(
  roots: string[],
  files: SourceFiles,
  resolver: ImportResolver,
  tools: LazyTools,
): Promise<ImportGraph> {
  const allRoots = [...roots, ...(await typePackages(resolver, tools))]
  const nodes = new Map<string, ImportNode>()
  const seen = new Set(allRoots)
  let waiting = [...seen]
  // Each round goes as far as it can without the compiler, and then asks it about all that is left.
  while (waiting.length > 0) {
    const unresolved: string[] = []
    for (const file of waiting) {
      const entry = files.get(file)
      if (!entry.digest) continue
      entry.targets ??= resolveAll(resolver, file, entry.references)
      if (!entry.targets) {
        unresolved.push(file)
        continue
      }
      const node = nodeOf(entry, resolver)
      nodes.set(file, node)
      for (const imported of node.imports) {
        if (!seen.has(imported)) waiting.push(imported)
        seen.add(imported)
      }
    }
    await resolver.askCompiler(tools)
    waiting = unresolved
  }
  const packageIds = new Map(Object.values(resolver.resolutions).map((each) => [each.file, each.packageId]))
  return new ImportGraph(allRoots, nodes, packageIds)
}

async function typePackages(resolver: ImportResolver, tools: LazyTools): Promise<string[]> {
  const names = automaticTypes(resolver.project, resolver.observations)
  const resolve = (name: string): string | undefined => resolver.resolveTypePackage(name)
  if (names.map(resolve).includes(undefined)) await resolver.askCompiler(tools)
  return names.flatMap((name) => resolve(name) || [])
}

/** Nothing, if the compiler must be asked first. */
function resolveAll(resolver: ImportResolver, file: string, references: Reference[]): string[] | undefined {
  const targets = references.map((reference) => resolver.resolve(file, reference))
  return targets.every((target) => target !== undefined) ? targets : undefined
}

function nodeOf({ references, targets, isGlobal }: SourceEntry, resolver: ImportResolver): ImportNode {
  const node: ImportNode = { imports: [], mayUse: [], isGlobal }
  targets!.forEach((target, index) => {
    if (!target) return
    const isLoaded = !references[index]!.isWeak && isReadable(target, resolver)
    if (isLoaded) node.imports.push(target)
    else node.mayUse.push(target)
  })
  return node
}

/** The checker leaves some files alone that an import leads to, such as a package's JavaScript. */
function isReadable(file: string, resolver: ImportResolver): boolean {
  const { project } = resolver
  if (/\.[jt]sx$/.test(file) && !project.options.jsx) return false
  if (/\.[cm]?jsx?$/.test(file))
    return readsJavaScript(project) && !isInstalled(file) && !resolver.isOfPackage(file)
  const declaresOtherFormat = /\.d\.[^.\\/]+\.ts$/.test(file)
  return !declaresOtherFormat || Boolean(project.options.allowArbitraryExtensions)
}
