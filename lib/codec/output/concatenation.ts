import { literal } from '../generated-code.js'

/**
 * Builds the source that joins constant texts and variables, such as `"{\"id\":" + m0 + "}"`. Texts that follow each
 * other become one literal, since each further piece costs time whenever a response is written.
 */
export class Concatenation {
  readonly #pieces: string[] = []
  /** The constant text since the last variable. */
  #text = ''

  addText(text: string): this {
    this.#text += text
    return this
  }

  addVariable(name: string): this {
    this.#endText()
    this.#pieces.push(name)
    return this
  }

  source(): string {
    this.#endText()
    return this.#pieces.join(' + ')
  }

  #endText(): void {
    if (this.#text !== '') this.#pieces.push(literal(this.#text))
    this.#text = ''
  }
}
