export type HeaderValue = string | number | boolean | bigint | Date | Uint8Array | null | undefined

/** A header whose value is null or undefined is not sent. */
export type HeaderValues = { [name: string]: HeaderValue | readonly HeaderValue[] }

/** A value as text in a URL, a header or a form. */
export function textOf(value: unknown, name: string): string {
  if (typeof value === 'string') return wellFormed(value, name)
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) return String(value)
  if (value instanceof Date) return value.toISOString()
  const isObject = typeof value === 'object' && value !== null
  throw new TypeError(`${name} is ${isObject ? 'an object' : String(value)}, which cannot be sent as text.`)
}

export function wellFormed(text: string, name: string): string {
  if (!/\p{Surrogate}/u.test(text)) return text
  throw new TypeError(`${name} holds half of a surrogate pair, which UTF-8 cannot spell.`)
}

/** Text with `separator` between the items of a list. */
export function joinItems(value: unknown, name: string, separator: string): string {
  if (!Array.isArray(value)) return textOf(value, name)
  const items = value.map((item) => textOf(item, name))
  // In a header, a comma inside quotes separates nothing.
  if (items.some((item) => item.replace(/"[^"]*"/g, '').includes(separator)))
    throw new TypeError(`An item of ${name} holds "${separator}", which separates its items.`)
  return items.join(separator)
}

export function addHeaders(headers: Record<string, string>, values: HeaderValues | undefined): void {
  if (!values) return
  if (Symbol.iterator in values) throw new TypeError('Give headers as a plain object.')
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && value !== null) headers[name.toLowerCase()] = joinItems(value, name, ',')
  }
}

/** Fills the placeholders of a path. `otherRoutes` match the paths that the server gives to another operation. */
export function pathWith(template: string, ...otherRoutes: RegExp[]): (values: object) => string {
  // Fixed texts and names take turns: ['/users/', 'id', ''].
  const parts = template.split(/\{([^}]+)\}/)
  return (values) => {
    const path = parts.map((part, index) => (index % 2 === 0 ? part : pathValueOf(values, part))).join('')
    // A URL drops the segments `.` and `..`, even if they are encoded.
    const hasDots = /\/\.\.?(\/|$)/.test(path)
    if (hasDots || otherRoutes.some((route) => route.test(asRouted(path))))
      throw new TypeError(`The path values lead to ${path}, which is another route than ${template}.`)
    return path
  }
}

function pathValueOf(values: object, name: string): string {
  const text = joinItems((values as Record<string, unknown>)[name], `path.${name}`, ',')
  if (text === '') throw new TypeError(`path.${name} is empty, which would lead to another route.`)
  return encodeURIComponent(text)
}

/** The router decodes all but a slash before it chooses. */
function asRouted(path: string): string {
  return path.replace(/(%(?!2F)[\dA-F]{2})+/g, decodeURIComponent)
}

/** In `/{from}-{to}`, the router would split a value of `to` that holds `-`. */
export function withoutSeparator(
  name: string,
  separator: string,
  fill: (values: object) => string,
): (values: object) => string {
  return (values) => {
    const path = fill(values)
    if (!String((values as Record<string, unknown>)[name]).includes(separator)) return path
    throw new TypeError(`path.${name} holds "${separator}", which separates the values of ${path}.`)
  }
}
