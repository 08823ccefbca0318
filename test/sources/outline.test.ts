import t from 'tap'
import { outlineOf } from '../../lib/sources/outline.js'

/** `name` for an import, `~name` for one that brings in no file, and `kind:name` where the kind is given. */
function referencesOf(text: string, file = '/app/a.ts'): string[] {
  const { references } = outlineOf(file, text)
  return references.map(
    ({ specifier, kind, isWeak }) => `${isWeak ? '~' : ''}${kind ? `${kind}:` : ''}${specifier}`,
  )
}

const references: [text: string, expected: string[], file?: string][] = [
  [`import a from 'a'; import "b"; export * from'c'; export type { D } from 'd'`, ['a', 'b', 'c', 'd']],
  [`import {\n  a, // it's "a"\n} from /* here */\n  // or here\n  'a'`, ['a']],
  [`import a = require('a'); const b = require('b')`, ['require:a']],
  [`const b = require('b')`, ['require:b'], '/app/a.js'],
  [
    'await import(`a`); type B = import("b").B; type C = typeof import("c"); import "d"',
    ['d', 'import:a', 'b', 'c'],
  ],
  [`import type { A } from 'a' with { 'resolution-mode': 'require' }`, ['require:a']],
  [`Buffer.from('a'); loader.import('b'); export {}`, []],
  [
    `/// <reference types="b" />\n/// <reference path="a.d.ts" />\nlet c\n/// <reference path="c" />`,
    ['path:a.d.ts', 'types:b'],
  ],
  [`export {}; declare module './a.js' {}`, ['~./a.js']],
  [`declare module 'a' { import 'b' }`, ['b']],
  [`// import 'a'\n/* import 'b' */ const c = "import 'c'", d = \`import 'd'\``, ['~a', '~b', '~c', '~d']],
  [`/** @example import 'a' */ import 'b'`, ['b'], '/app/node_modules/a/index.d.ts'],
  [`// taken from\nimport 'a'`, ['a']],
  [`const glob = 'src/*'; import 'a'; const end = '*/'`, ['a']],
  ["const quotes = /['`/]/; import 'a'", ['a']],
  ["const half = size / 2; import 'a'; const third = size / 3", ['a']],
  ["const text = `${ { a: `}` }.a } ${await import('a')} \\` `; import 'b'", ['b', 'import:a']],
  [`const view = <p>It's here</p>\nimport 'a'`, ['a'], '/app/a.tsx'],
]

t.test('an outline has the imports of a file, in the order that the compiler follows', async (t) => {
  for (const [text, expected, file] of references) t.strictSame(referencesOf(text, file), expected, text)
})

const globals: [text: string, isGlobal: boolean, file?: string][] = [
  ['interface A {}', true],
  ['', true],
  ['namespace A {\nexport interface B {}\n}', true],
  ['// export {}\nconst a = "export {}", b = a.export * 2', true],
  [`type A = import('a').A`, true],
  [`declare module 'a' { import b from 'b'; export default b }`, true],
  ['export {}; declare /* sic */ global {}', true],
  [`import 'a'; declare module "a" {}`, true],
  ['export as namespace A; export {}', true],
  ['/// <reference lib="dom" />\nexport {}', true],
  ['\uFEFFexport interface A {}', false],
  [`import 'a'`, false],
  ['declare function a(): void\nexport = a', false],
  ['/** declare global */ export {}', false, '/app/node_modules/a/index.d.ts'],
  ['{}', false, '/app/a.json'],
]

t.test('it tells whether a file may change types without being imported', async (t) => {
  for (const [text, isGlobal, file = '/app/a.ts'] of globals)
    t.equal(outlineOf(file, text).isGlobal === true, isGlobal, text)
})
