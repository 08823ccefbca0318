import type { FileSystemCallbacks } from 'typescript/fs'
import { API, type Program } from 'typescript/sync'
import { unusedImport } from '../sources/import-resolver.js'
import type { Project } from '../sources/project.js'

export type CompilerOptions = Parameters<API['createProgram']>[1]

/** The checker is a Go program that lives for seconds. With a gigabyte to spare, it is told to collect garbage seldom. */
function goSettings(): Record<string, string> {
  const spare = Math.floor(process.availableMemory() / 2)
  return spare < 2 ** 30 ? {} : { GOGC: '800', GOMEMLIMIT: String(spare) }
}

/** Starts a process of the compiler. */
export function startApi(cwd: string, fs?: FileSystemCallbacks): API {
  // The API takes no environment for its process, which inherits ours. So ours is changed for a moment.
  const added = Object.entries(goSettings()).filter(([name]) => process.env[name] === undefined)
  for (const [name, value] of added) process.env[name] = value
  try {
    return new API({ cwd, fs })
  } finally {
    for (const [name] of added) delete process.env[name]
  }
}

/** A project's options, for a program that is only checked. Single files are asked for their errors, and none is exempt. */
export function compilerOptionsOf({ options }: Project): CompilerOptions {
  return { ...options, allowImportingTsExtensions: true, noEmit: true, noCheck: false, skipLibCheck: false }
}

export function createProgram(api: API, roots: string[], options: CompilerOptions): Program {
  const entries = [
    { moduleName: unusedImport.specifier, containingDirectory: unusedImport.folder(), result: {} },
  ]
  const moduleResolutions = { fallback: 'resolve' as const, entries }
  return api.createProgram(roots, options, {
    moduleResolver: api.createModuleResolver(options, { moduleResolutions }),
  })
}
