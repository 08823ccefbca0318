import { readdirSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { API, type Program } from 'typescript/sync'
import type { Observations } from '../files/observations.js'
import { packageOf } from '../files/package-of.js'
import { isDeclaration } from '../files/paths.js'
import { observedDisk } from './observed-disk.js'
import type { Project } from './project.js'

const lib = fileURLToPath(new URL('..', import.meta.url))

/** The checker is a Go program that lives for seconds. With a gigabyte to spare, it is told to collect garbage seldom. */
function goSettings(): Record<string, string> {
  const spare = Math.floor(process.availableMemory() / 2)
  return spare < 2 ** 30 ? {} : { GOGC: '800', GOMEMLIMIT: String(spare) }
}

/** Starts the checker's process. With `observations`, each of its looks at the disk is noted there. */
export function startApi(cwd: string, observations?: Observations): API {
  if (observations) observeOwnCode(observations)
  // The API takes no environment for its process, which inherits ours. So ours is changed for a moment.
  const added = Object.entries(goSettings()).filter(([name]) => process.env[name] === undefined)
  for (const [name, value] of added) process.env[name] = value
  try {
    return new API({ cwd, fs: observations && observedDisk(observations) })
  } finally {
    for (const [name] of added) delete process.env[name]
  }
}

/** A program of these files, which only checks them. */
export function createProgram(api: API, files: string[], projectOptions: Project['options']): Program {
  const options = { ...projectOptions, allowImportingTsExtensions: true, noEmit: true }
  // This package's declarations import TypeBox only to type `schemaOf`. Leaving that import unresolved saves reading
  // 200 files. An app's own import of TypeBox still finds it.
  const unresolvedTypeBox = {
    moduleName: '@sinclair/typebox',
    containingDirectory: path.join(lib, '../types'),
    result: {},
  }
  const moduleResolutions = { fallback: 'resolve' as const, entries: [unresolvedTypeBox] }
  return api.createProgram(files, options, {
    moduleResolver: api.createModuleResolver(options, { moduleResolutions }),
  })
}

/** Makes the restart cache depend on this package's files. Its version number would miss a patch or an edited checkout. */
function observeOwnCode(observations: Observations): void {
  const files = readdirSync(lib, { recursive: true, encoding: 'utf8' })
  const codeFiles = files.filter((file) => /\.[jt]s$/.test(file) && !isDeclaration(file))
  for (const file of codeFiles) observations.ask('content', path.join(lib, file))
  const home = packageOf(lib)?.folder
  if (home) observations.ask('content', path.join(home, 'package.json'))
}
