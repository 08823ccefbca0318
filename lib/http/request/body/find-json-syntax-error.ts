// oxlint-disable no-control-regex -- JSON forbids these characters in a string
const whiteSpace = /[ \t\n\r]*/y
const numberOrKeyword = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y
/** A run of plain characters in a string, or one escape. */
const stringPiece = /[^"\\\0-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y

/**
 * Where text stops being JSON, such as `Unexpected "}" at line 3, column 1`, or undefined if all of it is JSON.
 * The message of `JSON.parse` often has no position, and quotes the body.
 */
export function findJsonSyntaxError(text: string): string | undefined {
  const scanner = new JsonScanner(text)
  if (scanner.scan()) return undefined
  const linesBefore = text.slice(0, scanner.index).split('\n')
  const column = linesBefore.at(-1)!.length + 1
  return `Unexpected ${characterAt(text, scanner.index)} at line ${linesBefore.length}, column ${column}`
}

function characterAt(text: string, index: number): string {
  if (index >= text.length) return 'end'
  return JSON.stringify(String.fromCodePoint(text.codePointAt(index)!))
}

/**
 * Walks JSON text, and stops at the first character that cannot stand where it does. Each method moves `index` past
 * what it recognises, and returns whether it found all that it looked for.
 */
class JsonScanner {
  index = 0

  constructor(readonly text: string) {}

  /** Whether the whole text is JSON. It recurses, so `checkDepth` must have passed. */
  scan(): boolean {
    if (!this.#value()) return false
    this.#skip(whiteSpace)
    return this.index === this.text.length
  }

  #value(): boolean {
    if (this.#take('[')) return this.#listUntil(']', () => this.#value())
    if (this.#take('{')) return this.#listUntil('}', () => this.#property())
    return this.#skip(numberOrKeyword) || this.#string()
  }

  #property(): boolean {
    if (!this.#string()) return false
    if (!this.#take(':')) return false
    return this.#value()
  }

  /** Items with commas between them, and then the closing bracket. */
  #listUntil(closing: string, item: () => boolean): boolean {
    if (this.#take(closing)) return true
    do {
      if (!item()) return false
    } while (this.#take(','))
    return this.#take(closing)
  }

  #string(): boolean {
    if (!this.#take('"')) return false
    while (this.#skip(stringPiece)) continue
    // `#take` alone would pass over a line break before the quote, which a string must not have.
    if (this.text[this.index] !== '"') return false
    return this.#take('"')
  }

  /** One character, after any white space. */
  #take(character: string): boolean {
    this.#skip(whiteSpace)
    const isNext = this.text[this.index] === character
    if (isNext) this.index++
    return isNext
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.index
    const isNext = pattern.test(this.text)
    if (isNext) this.index = pattern.lastIndex
    return isNext
  }
}
