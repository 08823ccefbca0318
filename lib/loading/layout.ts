import { existsSync } from 'node:fs'
import path from 'node:path'

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file)

const stem = (file: string): string => file.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '')

export function findUp(name: string, directory: string): string | undefined {
  const file = path.join(directory, name)
  if (existsSync(file)) return file
  return path.dirname(directory) === directory ? undefined : findUp(name, path.dirname(directory))
}

function sharedTail(a: string, b: string): number {
  const [left, right] = [a, b].map((file) => stem(file).split(/[\\/]/).reverse()) as [string[], string[]]
  const index = left.findIndex((part, each) => part !== right[each])
  return index === -1 ? left.length : index
}

/** Which source file each running file was compiled from, and the reverse. */
export class Layout {
  readonly #folders: { source: string; output: string }[] = []

  sourceOf(running: string, sources: readonly string[]): string | undefined {
    if (isTypeScript(running)) return running
    const declarations = running.replace(/\.([cm]?)js$/, '.d.$1ts')
    const [best] = /[\\/]node_modules[\\/]/.test(running)
      ? []
      : sources
          .filter((source) => !/\.d\.[cm]?ts$/.test(source))
          .map((source) => ({ source, tail: sharedTail(source, running) }))
          .filter(({ tail }) => tail > 0)
          .sort((a, b) => b.tail - a.tail || a.source.length - b.source.length)
    if (!best) return existsSync(declarations) ? declarations : undefined
    const up = Array.from({ length: best.tail }, () => '..')
    const folders = { source: path.join(best.source, ...up), output: path.join(running, ...up) }
    if (!this.#folders.some(({ output }) => output === folders.output)) this.#folders.push(folders)
    return best.source
  }

  runningFileOf(source: string): string {
    const compiled = source.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js')
    if (/\.d\.[cm]?ts$/.test(source)) return compiled
    const outputs = this.#folders.map((each) => path.join(each.output, path.relative(each.source, compiled)))
    return outputs.find((file) => existsSync(file)) ?? source
  }
}
