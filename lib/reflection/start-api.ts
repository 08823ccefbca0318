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

/** The checker lives for seconds and frees little, so it seldom collects garbage where there is memory to spare. */
function goSettings(): Record<string, string> {
  const spare = Math.floor(process.availableMemory() / 2)
  return spare < 2 ** 30 ? {} : { GOGC: '800', GOMEMLIMIT: String(spare) }
}

/** Starts the checker's process. With `observations`, each of its looks at the disk is noted there. */
export function startApi(cwd: string, observations?: Observations): API {
  if (observations) observeOwnCode(observations)
  // The API takes no environment for its process.
  const added = Object.entries(goSettings()).filter(([name]) => process.env[name] === undefined)
  for (const [name, value] of added) process.env[name] = value
  try {
    return new API({ cwd, fs: observations && observedDisk(observations) })
  } finally {
    for (const [name] of added) delete process.env[name]
  }
}

export function createProgram(api: API, files: string[], projectOptions: Project['options']): Program {
  const options = { ...projectOptions, allowImportingTsExtensions: true, noEmit: true }
  // Our own declarations need TypeBox only to type `schemaOf`, and it has 200 files. An app's import still finds it.
  const unread = {
    moduleName: '@sinclair/typebox',
    containingDirectory: path.join(lib, '../types'),
    result: {},
  }
  const moduleResolutions = { fallback: 'resolve' as const, entries: [unread] }
  return api.createProgram(files, options, {
    moduleResolver: api.createModuleResolver(options, { moduleResolutions }),
  })
}

/** A version number misses a patch, and a checkout that runs from its sources. */
function observeOwnCode(observations: Observations): void {
  for (const file of readdirSync(lib, { recursive: true, encoding: 'utf8' }))
    if (/\.[jt]s$/.test(file) && !isDeclaration(file)) observations.ask('content', path.join(lib, file))
  const home = packageOf(lib)?.folder
  if (home) observations.ask('content', path.join(home, 'package.json'))
}
