// oxlint-disable no-control-regex -- JSON forbids these characters in a string
const space = /[ \t\n\r]*/y
const scalar = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y
const stringPiece = /[^"\\\0-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y

/** Walks JSON text, and stops at the first character that cannot stand where it does. */
class Scanner {
  index = 0

  constructor(readonly text: string) {}

  /** Whether the whole text is JSON. Its depth has been bounded before. */
  scan(): boolean {
    return this.#value() && this.#skip(space) && this.index === this.text.length
  }

  #value(): boolean {
    if (this.#take('[')) return this.#list(']', () => this.#value())
    if (this.#take('{')) return this.#list('}', () => this.#string() && this.#take(':') && this.#value())
    return this.#skip(scalar) || this.#string()
  }

  #list(end: string, item: () => boolean): boolean {
    if (this.#take(end)) return true
    do if (!item()) return false
    while (this.#take(','))
    return this.#take(end)
  }

  #string(): boolean {
    if (!this.#take('"')) return false
    while (this.#skip(stringPiece));
    return this.text[this.index] === '"' && this.#take('"')
  }

  #take(character: string): boolean {
    this.#skip(space)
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

/** Where text stops being JSON. The engine's own message often has no position, and quotes the body. */
export function findJsonSyntaxError(text: string): string | undefined {
  const scanner = new Scanner(text)
  if (scanner.scan()) return undefined
  const { index } = scanner
  const lines = text.slice(0, index).split('\n')
  const found = index < text.length ? JSON.stringify(String.fromCodePoint(text.codePointAt(index)!)) : 'end'
  return `Unexpected ${found} at line ${lines.length}, column ${lines.at(-1)!.length + 1}`
}
