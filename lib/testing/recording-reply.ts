/** The members of Fastify's reply that set and read its status and headers. */
export class RecordingReply {
  statusCode = 200
  sent = false
  #hasOwnStatus = false
  readonly #headers = new Map<string, unknown>()

  code(status: number): this {
    this.statusCode = status
    this.#hasOwnStatus = true
    return this
  }

  status(status: number): this {
    return this.code(status)
  }

  header(name: string, value: unknown = ''): this {
    const key = name.toLowerCase()
    const addsCookie = key === 'set-cookie' && this.#headers.has(key)
    this.#headers.set(key, addsCookie ? [this.#headers.get(key), value].flat() : value)
    return this
  }

  headers(values: Record<string, unknown>): this {
    for (const [name, value] of Object.entries(values)) this.header(name, value)
    return this
  }

  type(contentType: string): this {
    return this.header('content-type', contentType)
  }

  redirect(url: string, status = this.#hasOwnStatus ? this.statusCode : 302): this {
    this.sent = true
    return this.header('location', url).code(status)
  }

  removeHeader(name: string): this {
    this.#headers.delete(name.toLowerCase())
    return this
  }

  hasHeader(name: string): boolean {
    return this.#headers.has(name.toLowerCase())
  }

  getHeader(name: string): unknown {
    return this.#headers.get(name.toLowerCase())
  }

  getHeaders(): Record<string, unknown> {
    return Object.fromEntries(this.#headers)
  }
}
