// Most imports are relative, and asking the compiler about each would take longer than reading the files.
// These are the first steps of its own search. Where they find nothing, it is asked.

import path from 'node:path'
import type { Observations } from '../files/observations.js'
import { isInstalled } from '../files/paths.js'

const plainEndings = ['.ts', '.tsx', '.d.ts']
const knownEnding = /\.(?:d\.)?([cm]?)ts$|\.([cm]?)js$/
const otherEnding = /\.(?:json|[jt]sx)$/

/** `./user.ts` for the import of `./user.js`. `addsEndings` is false for ES modules under Node's rules. */
export function plainTarget(
  observations: Observations,
  folder: string,
  specifier: string,
  addsEndings: () => boolean,
): string | undefined {
  const wanted = path.resolve(folder, specifier)
  const ending = knownEnding.exec(specifier)
  if (ending) {
    const format = ending[1] ?? ending[2]
    const endings = format ? [`.${format}ts`, `.d.${format}ts`] : plainEndings
    return firstExisting(observations, wanted.slice(0, -ending[0].length), endings)
  }
  if (otherEnding.test(specifier) || !addsEndings()) return undefined

  const namesFolder = /(?:^|[\\/])\.{0,2}$/.test(specifier)
  if (!namesFolder) {
    // For `./styles.css`, the compiler first looks for `./styles.d.css.ts`.
    const extension = path.extname(wanted)
    const stem = wanted.slice(0, wanted.length - extension.length)
    if (extension && firstExisting(observations, stem, [`.d${extension}.ts`])) return undefined
    const file = withEnding(observations, wanted)
    if (file) return file
    if (firstExisting(observations, wanted, ['.js', '.jsx'])) return undefined
  }
  if (firstExisting(observations, path.join(wanted, 'package'), ['.json'])) return undefined
  return withEnding(observations, path.join(wanted, 'index'))
}

/** The TypeScript file that a path without an ending stands for. */
export function withEnding(observations: Observations, stem: string): string | undefined {
  return firstExisting(observations, stem, plainEndings)
}

function firstExisting(observations: Observations, stem: string, endings: string[]): string | undefined {
  // One listing answers for all the files of a package's folder. The app's folders change too often for that.
  const names = isInstalled(stem) ? observations.namesIn(path.dirname(stem)) : undefined
  const name = path.basename(stem)
  const exists = (ending: string): boolean =>
    names ? names.has(name + ending) : observations.ask('kind', stem + ending) === 'file'
  const ending = endings.find(exists)
  return ending && stem + ending
}
