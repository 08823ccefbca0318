import { readFileSync } from 'node:fs'
import type { SourceFile } from 'typescript/ast'
import type { Reflector } from '../../checker/reflector.js'

/** Other installed packages are searched too, since one may hold the app's tables. */
const neverTheApp = /\/node_modules\/(?:drizzle-orm|@types|@?typescript|fastify)\b|^bundled:/

/**
 * The files of a Drizzle app whose text matches, and none for an app without Drizzle. Reading a file costs far less
 * than fetching its syntax tree.
 */
export function filesMatching(reflector: Reflector, pattern: RegExp): SourceFile[] {
  return reflector
    .once(readFiles)
    .filter(({ text }) => pattern.test(text))
    .map(({ file }) => reflector.program.getSourceFile(file)!)
}

function readFiles({ program }: Reflector): { file: string; text: string }[] {
  const files = program.getSourceFileNames()
  const usesDrizzle = files.some((file) => file.includes('/drizzle-orm/'))
  if (!usesDrizzle) return []
  return files
    .filter((file) => !neverTheApp.test(file))
    .map((file) => ({ file, text: readFileSync(file, 'utf8') }))
}
