import { existsSync } from 'node:fs'
import path from 'node:path'
import { packageOf } from './package-of.js'
import { compiledName, isDeclaration, isInside, isInstalled, isTypeScript, stemOf } from './paths.js'

/** A folder of sources, and the folder that mirrors it after compiling. */
export interface Layout {
  source: string
  output: string
}

export function outputIn({ source, output }: Layout, file: string): string | undefined {
  if (isDeclaration(file) || !isInside(source, file)) return undefined
  const compiled = path.join(output, path.relative(source, compiledName(file)))
  return existsSync(compiled) ? compiled : undefined
}

/**
 * Compilers disagree on which folder `outDir` mirrors: the tsconfig's, `rootDir`, or the one that all sources
 * share. So this takes the folder for which most compiled files exist.
 */
export function layoutOnDisk(sources: readonly string[], output: string): Layout | undefined {
  const folders = new Set(sources.map((file) => path.dirname(file)))
  for (const folder of folders) folders.add(path.dirname(folder))
  let best: { layout: Layout; count: number } | undefined
  for (const source of folders) {
    const layout = { source, output }
    const inside = sources.filter((file) => file.startsWith(source))
    if (inside.length <= (best?.count ?? 0)) continue
    const count = inside.filter((file) => outputIn(layout, file)).length
    if (count > (best?.count ?? 0)) best = { layout, count }
  }
  return best?.layout
}

function sharedTail(a: string, b: string): number {
  const [left, right] = [a, b].map((file) => stemOf(file).split(/[\\/]/).reverse()) as [string[], string[]]
  const index = left.findIndex((part, each) => part !== right[each])
  return index === -1 ? left.length : index
}

/** The source of a running file, and the layout that leads from one to the other if it was compiled. */
export function traceSource(
  running: string,
  sources: readonly string[],
): { file: string; layout?: Layout } | undefined {
  if (isTypeScript(running)) return { file: running }
  const name = path.basename(stemOf(running))
  const home = packageOf(running)?.name
  const best = (isInstalled(running) ? [] : sources)
    .filter((file) => file.includes(name))
    .filter((file) => isTypeScript(file) && !isDeclaration(file) && path.basename(stemOf(file)) === name)
    .map((file) => ({ file, tail: sharedTail(file, running) }))
    .sort((a, b) => b.tail - a.tail || a.file.length - b.file.length)
    // Each package of a workspace may have its own index.ts.
    .find(({ file }) => !home || packageOf(file)?.name === home)
  if (best) {
    const up = Array.from({ length: best.tail }, () => '..')
    return {
      file: best.file,
      layout: { source: path.join(best.file, ...up), output: path.join(running, ...up) },
    }
  }
  const declarations = running.replace(/\.([cm]?)js$/, '.d.$1ts')
  return isDeclaration(declarations) && existsSync(declarations) ? { file: declarations } : undefined
}
