import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import t from 'tap'

const lib = fileURLToPath(new URL('../lib', import.meta.url))
const sources = Object.fromEntries(
  readdirSync(lib, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [file.replaceAll('\\', '/'), readFileSync(path.join(lib, file), 'utf8')]),
)

/** Each import, as a step between the two neighbours in which the paths part: `http/request` to `http/response`. */
function stepsIn(files: Record<string, string>): [from: string, to: string][] {
  return Object.entries(files).flatMap(([file, text]) =>
    [...text.matchAll(/\b(?:from|import)\s*\(?\s*['"](\.[^'"]+)\.js['"]/g)].flatMap(([, specifier]) => {
      const from = file.split('/')
      const to = `${path.posix.join(file, '..', specifier!)}.ts`.split('/')
      const depth = from.findIndex((part, index) => part !== to[index]) + 1
      // Inside a folder of lib/, its own files may use its subfolders and be used by them.
      const isLoose = depth > 1 && (from.length === depth || to.length === depth)
      return isLoose ? [] : [[from.slice(0, depth).join('/'), to.slice(0, depth).join('/')]]
    }),
  )
}

function circlesIn(files: Record<string, string>): string[] {
  const steps = stepsIn(files)
  return [...new Set(steps.map(([from]) => from))].flatMap((start) => {
    const ways = new Map([[start, start]])
    for (const [place, way] of ways) {
      for (const [, to] of steps.filter(([from]) => from === place)) {
        if (to === start) return [`${way} -> ${to}`]
        if (!ways.has(to)) ways.set(to, `${way} -> ${to}`)
      }
    }
    return []
  })
}

t.test('imports between folders point one way', async (t) => {
  t.strictSame(circlesIn(sources), [])
})

t.test('a circle is found, through other folders and type imports too', async (t) => {
  const files = {
    'a/one.ts': `import { two } from '../b/inner/two.js'`,
    'b/other.ts': `export type Three = typeof import('../c/three.js')`,
    'c/three.ts': `import type { One } from '../a/one.js'`,
  }
  t.equal(circlesIn(files)[0], 'a -> b -> c -> a')
  const inner = { 'a/x/one.ts': `export * from '../y/two.js'`, 'a/y/two.ts': `import '../x/one.js'` }
  t.equal(circlesIn(inner)[0], 'a/x -> a/y -> a/x')
})

t.test('no folder has more than 25 files side by side', async (t) => {
  const folders = Object.keys(sources).map((file) => path.posix.dirname(file))
  const crowded = [...new Set(folders)].filter((one) => folders.filter((each) => each === one).length > 25)
  t.strictSame(crowded, [])
})
