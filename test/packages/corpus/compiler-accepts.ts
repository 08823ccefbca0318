import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'

// This folder has an older TypeScript, for openapi-typescript. The judge is the one that reads the app's types.
const fromTop = createRequire(new URL('../../../package.json', import.meta.url))
const { API } = await import(pathToFileURL(fromTop.resolve('typescript/sync')).href)

/** Whether the compiler takes each value as a literal of a type that `file` exports. */
export function compilerAccepts(file: string, type: string, values: unknown[]): boolean[] {
  const folder = mkdtempSync(path.join(tmpdir(), 'literals-'))
  const source = path.join(folder, 'literals.ts')
  const head = `import type { ${type} } from ${JSON.stringify(file)}\n`
  const lines = values.map((value, index) => `const v${index}: ${type} = ${asAscii(JSON.stringify(value))}\n`)
  writeFileSync(source, head + lines.join(''))
  const compilerOptions = { strict: true, module: 'preserve', lib: ['es2023'], types: [], skipLibCheck: true }
  writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))

  const api = new API({ cwd: folder })
  try {
    const { options } = api.parseConfigFile(path.join(folder, 'tsconfig.json'))
    const errors: { pos: number; text: string }[] = api
      .createProgram([source], options)
      .getSemanticDiagnostics(source)
    const inHead = errors.find(({ pos }) => pos < head.length)
    if (inHead) throw new Error(inHead.text)
    let end = head.length
    return lines.map((line) => {
      const start = end
      end += line.length
      return !errors.some(({ pos }) => pos >= start && pos < end)
    })
  } finally {
    api.close()
    rmSync(folder, { recursive: true })
  }
}

/** So that a position counts the same in bytes and in characters. */
function asAscii(json: string): string {
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}
