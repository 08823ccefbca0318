import { readFileSync } from 'node:fs'
import type { SourceFile } from 'typescript/ast'
import type { Reflector } from '../../checker/reflector.js'

const neverTheApp = /\/node_modules\/(?:drizzle-orm|@types|@?typescript|fastify)\b|^bundled:/

/** The files of a Drizzle app whose text matches. Reading a file costs far less than fetching its syntax tree. */
export function filesMatching(reflector: Reflector, pattern: RegExp): SourceFile[] {
  const texts = reflector.memo(filesMatching, 0, () => {
    const files = reflector.program.getSourceFileNames()
    if (!files.some((file) => file.includes('/drizzle-orm/'))) return []
    return files
      .filter((file) => !neverTheApp.test(file))
      .map((file) => [file, readFileSync(file, 'utf8')] as const)
  })
  return texts
    .filter(([, text]) => pattern.test(text))
    .map(([file]) => reflector.program.getSourceFile(file)!)
}
