// This runs in Node and in Chromium. Values cross between the two in a plain form, which is also what is compared.

/** `{ $date: 0 }` for a `Date`, and so on. An instance becomes an object, and a stream the list of its items. */
export async function toPlain(value: any): Promise<any> {
  if (typeof value === 'bigint') return { $bigint: String(value) }
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof Date) return { $date: value.getTime() }
  if (value instanceof Uint8Array) return { $bytes: [...value] }
  if (value instanceof Blob) {
    const bytes = [...new Uint8Array(await value.arrayBuffer())]
    return value instanceof File ? { $file: bytes, name: value.name } : { $blob: bytes }
  }
  if (Symbol.asyncIterator in value) {
    const items = []
    for await (const item of value) items.push(await toPlain(item))
    return { $items: items }
  }
  if (Array.isArray(value)) return Promise.all(value.map(toPlain))
  const entries = Object.entries(value).filter(([, part]) => part !== undefined)
  return Object.fromEntries(await Promise.all(entries.map(async ([key, part]) => [key, await toPlain(part)])))
}

export function fromPlain(value: any): any {
  if (typeof value !== 'object' || value === null) return value
  if ('$bigint' in value) return BigInt(value.$bigint)
  if ('$date' in value) return new Date(value.$date)
  if ('$bytes' in value) return new Uint8Array(value.$bytes)
  if ('$file' in value) return new File([new Uint8Array(value.$file)], value.name)
  if ('$blob' in value) return new Blob([new Uint8Array(value.$blob)])
  if (Array.isArray(value)) return value.map(fromPlain)
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, fromPlain(part)]))
}

/** Makes one call. Its input and its result are JSON text of the plain form. */
export async function perform(api: any, name: string, input: string): Promise<string> {
  try {
    const { ok, status, body } = await api[name](fromPlain(JSON.parse(input)))
    return JSON.stringify(await toPlain({ ok, status, body }))
  } catch (error) {
    return JSON.stringify({ rejected: String(error) })
  }
}
