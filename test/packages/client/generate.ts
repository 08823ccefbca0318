import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { generateClient } from '../../../lib/client/generate-client.js'

const here = fileURLToPath(new URL('.', import.meta.url))

const folders: string[] = []
process.once('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** A folder that goes when the process ends. It is inside the repository, so its files can import the package. */
export function newFolder(): string {
  mkdirSync(path.join(here, 'generated'), { recursive: true })
  const folder = realpathSync(mkdtempSync(path.join(here, 'generated/run-')))
  folders.push(folder)
  return folder
}

/** Writes `client.ts`, as the command does. `warnings` has what the command would report. */
export function writeClient(folder: string, document: object) {
  const warnings: string[] = []
  const source = generateClient(document, ({ code, place }) => warnings.push(`${code} ${place}`))
  const file = path.join(folder, 'client.ts')
  writeFileSync(file, source)
  return { file, source, warnings, load: (): Promise<any> => import(pathToFileURL(file).href) }
}

const compilers = {
  5: path.join(here, 'node_modules/typescript/lib/tsc.js'),
  7: path.join(here, '../../../node_modules/typescript/lib/tsc.js'),
}

const environments = {
  DOM: { lib: ['es2020', 'dom'], types: [] },
  Node: { lib: ['es2020'], types: ['node'] },
}

const strictest = {
  target: 'es2020',
  module: 'nodenext',
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  declaration: true,
  skipLibCheck: true,
  noEmit: true,
}

/** What the compiler says of the files, which is nothing if they compile. An unused helper is an error too. */
export function compile(
  files: string[],
  version: keyof typeof compilers,
  environment: keyof typeof environments,
): string {
  const tsconfig = path.join(path.dirname(files[0]!), 'tsconfig.client.json')
  writeFileSync(
    tsconfig,
    JSON.stringify({ compilerOptions: { ...strictest, ...environments[environment] }, files }),
  )
  const args = [compilers[version], '-p', tsconfig, '--pretty', 'false']
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  })
  return stdout + stderr || (status === 0 ? '' : `Exit code ${status}`)
}
