import path from 'node:path'
import type { Observations } from '../files/observations.js'
import type { Project } from './project.js'

/** The packages of types that are part of a program without an import, such as `@types/node`. */
export function automaticTypes({ options, typeRoots }: Project, observations: Observations): string[] {
  const installed = (): string[] => typeRoots.flatMap((folder) => packagesIn(folder, observations))
  const names = (options.types ?? []).flatMap((name) => (name === '*' ? installed() : name))
  return [...new Set(names)]
}

function packagesIn(folder: string, observations: Observations): string[] {
  return [...observations.namesIn(folder)]
    .filter((name) => !name.startsWith('.'))
    .filter((name) => observations.ask('kind', path.join(folder, name)) === 'folder')
    .sort()
}
