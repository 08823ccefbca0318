import { readdirSync } from 'node:fs'

const generatedFolders = ['node_modules', '.tap']

/** The `*.test.ts` files in and below a folder, in order. `except` lists paths to leave out. */
export function findTestFiles(folder: string, except: string[] = []): string[] {
  const files = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`
    if (generatedFolders.includes(entry.name) || except.includes(path)) return []
    if (entry.isDirectory()) return findTestFiles(path, except)
    return path.endsWith('.test.ts') ? [path] : []
  })
  return files.toSorted()
}
