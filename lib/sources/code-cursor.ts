/** Where a comment, a string, a template, a regular expression or a block may begin or end. */
const punctuation = /['"`/{}]/g
const stringLiteral = /'(?:[^'\\\n]|\\[^])*'|"(?:[^"\\\n]|\\[^])*"/y
const regularExpression = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y
/** A template's text, up to its end or its next `${`. */
const templateText = /(?:[^`\\$]|\\[^]|\$(?!\{))*/y
/** After these a slash begins a regular expression. After anything else it divides, or closes a JSX tag. */
const beforeExpression = /(?:^|[(,=:[!&|?{;+\-*%~^]|=>|\b(?:return|typeof|case|in|of|yield|await))\s*$/

/** Moves forward through a source text, and tells code from comments, strings and regular expressions. */
export class CodeCursor {
  #position = 0
  /** The braces that are open. True stands for the `${` of a template. */
  readonly #open: boolean[] = []

  constructor(readonly text: string) {}

  /** Whether the position that was last asked about is outside all braces. */
  get isAtTopLevel(): boolean {
    return this.#open.length === 0
  }

  /** Positions must be asked about in rising order. */
  isCode(position: number): boolean {
    while (this.#position < position) {
      punctuation.lastIndex = this.#position
      const next = punctuation.test(this.text) ? punctuation.lastIndex - 1 : position
      this.#position = next < position ? this.#endOfToken(next) : position
    }
    return this.#position === position
  }

  #endOfToken(start: number): number {
    switch (this.text[start]) {
      case '{':
        this.#open.push(false)
        return start + 1
      case '}':
        return this.#open.pop() ? this.#endOfTemplateText(start + 1) : start + 1
      case '`':
        return this.#endOfTemplateText(start + 1)
      case '/':
        return this.#endOfSlash(start)
      default:
        return this.#endOfMatch(stringLiteral, start)
    }
  }

  #endOfSlash(start: number): number {
    const { text } = this
    if (text[start + 1] === '/') return this.#endOfText('\n', start)
    if (text[start + 1] === '*') return this.#endOfText('*/', start + 2)
    const beginsExpression = beforeExpression.test(text.slice(Math.max(0, start - 40), start))
    return beginsExpression ? this.#endOfMatch(regularExpression, start) : start + 1
  }

  #endOfTemplateText(start: number): number {
    const end = this.#endOfMatch(templateText, start)
    if (this.text[end] !== '$') return end + 1
    this.#open.push(true)
    return end + 2
  }

  #endOfText(closing: string, start: number): number {
    const index = this.text.indexOf(closing, start)
    return index === -1 ? this.text.length : index + closing.length
  }

  /** Without a match it passes one character, such as the apostrophe in JSX's `<p>It's here</p>`. */
  #endOfMatch(pattern: RegExp, start: number): number {
    pattern.lastIndex = start
    return pattern.test(this.text) ? pattern.lastIndex : start + 1
  }
}
