import path from 'node:path'
import { type Layout, layoutOnDisk, outputIn } from './layout.js'
import { compiledName, findUp, isDeclaration, isInstalled } from './paths.js'

/** The sources of one project, and the folder that it compiles them to, if any. */
export interface Emission {
  fileNames: string[]
  output?: string
}

/** The tsconfig that decides where a source is compiled to. */
export function tsconfigOf(source: string): string | undefined {
  if (isDeclaration(source) || isInstalled(source)) return undefined
  return findUp('tsconfig.json', path.dirname(source))
}

const layouts = new WeakMap<Emission, Layout | undefined>()

/** The compiled file that one of these projects has made of a source, if there is one. */
export function outputAmong(emissions: Emission[], source: string): string | undefined {
  if (isDeclaration(source)) return compiledName(source)
  for (const emission of emissions) {
    const { fileNames, output } = emission
    if (output && !layouts.has(emission)) layouts.set(emission, layoutOnDisk(fileNames, output))
    const layout = layouts.get(emission)
    const file = layout && outputIn(layout, source)
    if (file) return file
  }
  return undefined
}
