import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import path from 'node:path'

/** The folders whose tests run under every host. */
const testedFolders = ['test/codec', 'test/http', 'test/model']

function filesIn(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => `${folder}/${file}`)
  return paths.filter((file) => statSync(file).isFile()).toSorted()
}

/** A file, and all of the repository's that it imports, however indirectly. */
function withImports(start: string): string[] {
  const files = new Set([start])
  for (const file of files) {
    if (!file.endsWith('.ts') || file.startsWith('lib/')) continue
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(/\b(?:from|import) '(\.[^']*)\.js'/g)) {
      const imported = path.posix.join(file, '..', `${specifier}.ts`)
      if (existsSync(imported)) files.add(imported)
    }
  }
  return [...files]
}

const importsLib = (file: string) => withImports(file).some((each) => each.startsWith('lib/'))
const isTest = (file: string) => file.endsWith('.test.ts')

const allFiles = [...testedFolders, 'test/harness'].flatMap(filesIn)
const portableFiles = allFiles.filter((file) => !importsLib(file))

export const testFiles = portableFiles.filter(isTest)
export const testsThatImportLib = allFiles.filter(isTest).filter(importsLib)
export const filesToCopy = new Set(portableFiles.flatMap(withImports))
