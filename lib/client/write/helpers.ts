import { readFileSync } from 'node:fs'

/** The files of `runtime/`, in the order in which a client has their declarations. */
const files = [
  'results',
  'calls',
  'parameters',
  'fields',
  'json-text',
  'bodies',
  'readers',
  'streams',
  'converters',
  'formats',
  'unions',
]

/** The helpers that a client exports, if it has them. */
const exported = new Set([
  'ApiClientOptions',
  'ApiFailure',
  'ApiResult',
  'ApiSuccess',
  'ResponseError',
  'unwrap',
])

interface Declaration {
  name: string
  text: string
  /** The names in its code, without those in its comments and strings. */
  words: string[]
}

/** The declarations of `runtime/`, of which a client gets a copy of only those that it uses. */
export class Helpers {
  readonly #all = new Map(files.flatMap(declarationsIn).map((each) => [each.name, each]))
  readonly #used = new Set<string>()

  /** Every name that a helper declares or refers to, and that the app's types must therefore not hide. */
  words(): string[] {
    return [...this.#all.values()].flatMap(({ words }) => words)
  }

  isExported(name: string): boolean {
    return exported.has(name)
  }

  /** Puts a helper in the client, with all that it needs, and gives its name. */
  use(name: string): string {
    if (this.#used.has(name)) return name
    this.#used.add(name)
    const { words } = this.#all.get(name)!
    for (const word of words) if (this.#all.has(word)) this.use(word)
    return name
  }

  /** The source of each helper that is used. */
  declarations(): string[] {
    const used = [...this.#all.values()].filter(({ name }) => this.#used.has(name))
    return used.map(({ text }) => text)
  }
}

const declarationStart = /^(?:export )?((?:async )?(?:function\*?|const|class|interface|type) (\w+))/m

function declarationsIn(file: string): Declaration[] {
  const source = readFileSync(runtimeFile(file), 'utf8').replaceAll('\r\n', '\n')
  // Declarations are separated by an empty line, and no line inside one starts in the first column after that.
  return source.split(/\n\n(?=\S)/).flatMap((part) => {
    const name = declarationStart.exec(part)?.[2]
    if (!name) return []
    const text = part.trim().replace(declarationStart, exported.has(name) ? 'export $1' : '$1')
    const code = text.replace(/\/\*\*[^]*?\*\/|^\s*\/\/.*|'[^'\n]*'/gm, '')
    return [{ name, text, words: code.match(/(?<![\w.])[A-Za-z]\w*|(?<=\.\.\.)[A-Za-z]\w*/g) ?? [] }]
  })
}

/** The build copies `runtime/` to `dist/lib/runtime/`, one level above the chunk that holds this code. */
function runtimeFile(name: string): URL {
  return new URL(`../runtime/${name}.ts`, import.meta.url)
}
