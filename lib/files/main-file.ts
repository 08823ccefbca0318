import { createRequire } from 'node:module'

/** The file that the process was started with, also after `node .` or through a link. */
export function mainFile(): string | undefined {
  try {
    return createRequire(process.argv[1]!).resolve(process.argv[1]!)
  } catch {
    return undefined
  }
}
