import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

const declaration =
  /^(export )?(?:declare |abstract |async )*(?:class|interface|type|enum|namespace|const|let|function\*?) (\w+)/gm
const startsWithAction =
  /^(?:\s*(?:\/\*\*[^]*?\*\/|\/\/.*|@\w+\([^]*?\)(?=\s+[@\w*/])))*?\s*(?:async )?\*?\w+Action\(/

/** The reader's own app and client are those of the example shop. */
const examples = new Map([
  ['../src/app', 'examples/shop/app.js'],
  ['./client', 'test/examples/clients/shop.js'],
])

const found = (text: string, pattern: RegExp, group = 1) =>
  [...text.matchAll(pattern)].map((match) => match[group]!)

/** The local names in `{ a, type B, c as d }`, `* as v` and the like. */
const namesIn = (clauses: string[]) =>
  clauses.flatMap((clause) => found(clause, /(\w+)\s*(?=[,}]|$)/g)).filter((name) => name !== 'default')

const exportsOf = (text: string) => [
  ...[...text.matchAll(declaration)].filter(([, exported]) => exported).map((match) => match[2]!),
  ...namesIn(found(text, /^export (?:type )?(\{[^}]*\})/gm)),
]

const declaredIn = (text: string) => [
  ...found(text, declaration, 2),
  ...namesIn(found(text, /^import ([^']*?) from '/gm)),
  ...namesIn(found(text, /^(?:const|let) (\{[^}]*\}) =/gm)),
]

/** Where each name comes from before the page's first block. A later source wins. */
function contextOf(page: string): Map<string, string> {
  const entries = ['lib/validation/index.ts', 'lib/model/index.ts', 'lib/index.ts']
  const contexts = ['common', page].map((name) => `test/docs/context/${name}.ts`)
  const sources = new Map<string, string>()
  for (const file of [...entries, ...contexts].map((each) => path.join(root, each)).filter(existsSync))
    for (const name of exportsOf(readFileSync(file, 'utf8')))
      if (!['Date', 'File'].includes(name)) sources.set(name, file.replace(/\.ts$/, '.js'))
  return sources
}

/** The `ts` blocks of a page as modules, each with its code on the lines that it has in the page. */
export function modulesOf(page: string): { file: string; text: string }[] {
  const name = path.basename(page, '.md')
  const markdown = readFileSync(path.join(root, page), 'utf8')
  const sources = contextOf(name)
  const blocks = [...markdown.matchAll(/^```ts\n([^]*?)^```/gm)].map((match, index) => ({
    code: match[1]!,
    line: markdown.slice(0, match.index).split('\n').length,
    given: /^\/\/ (\S+)\.ts\b/.exec(match[1]!)?.[1]?.replaceAll('/', '-') ?? `block-${index}`,
  }))
  const ownImport = (whole: string, target: string) => {
    const block = blocks.find(({ given }) => given.endsWith(path.basename(target)))
    if (block) return `from './${name}.${block.given}.js'`
    const example = examples.get(target)
    return example ? `from ${JSON.stringify(path.join(root, example))}` : whole
  }

  return blocks.map(({ code, line, given }) => {
    const own = new Set(declaredIn(code))
    const imports = [...new Set(['ApiController', ...found(code, /(\w+)/g)])]
      .filter((word) => sources.has(word) && !own.has(word))
      .map((word) => `import { ${word} } from ${JSON.stringify(sources.get(word))};`)
    const isMember = startsWithAction.test(code) && own.size === 0
    const body = code.replace(/from '(\.[^']*)\.js'/g, ownImport)
    const unexported = [...own].filter((each) => !exportsOf(code).includes(each))
    for (const each of own) sources.set(each, `./${name}.${given}.js`)
    return {
      file: `${name}.${given}.ts`,
      text: [
        imports.join(''),
        isMember ? 'class Controller extends ApiController {' : '',
        '\n'.repeat(line),
        body,
        isMember ? '}' : '',
        `\nexport { ${unexported.join(', ')} }`,
      ].join(''),
    }
  })
}
