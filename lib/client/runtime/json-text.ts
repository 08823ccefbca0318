/** `JSON.stringify`, but it throws for what that would turn into something else, such as `NaN`, a `Map` or bytes. */
export function jsonTextOf(value: unknown): string {
  const text = JSON.stringify(value)
  // A replacer is slow, so it runs only if the text has what such values become.
  if (/null|\{(\}|"0":|"type":"Buffer")/.test(text)) JSON.stringify(value, refuseLostValue)
  return text
}

function refuseLostValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // `value` is what `toJSON` has made of it, as for a `Buffer`.
  const given = this[key]
  const tag = Object.prototype.toString.call(ArrayBuffer.isView(given) ? given : value)
  const kind = /^\[object (Map|Set|Blob|File|Promise|FormData|ArrayBuffer|\w+Array)\]$/.exec(tag)?.[1]
  const isLostNumber = typeof value === 'number' && !Number.isFinite(value)
  if (!kind && !isLostNumber) return value
  throw new TypeError(
    `${key || 'The value'} is ${kind ? `a ${kind}` : String(value)}, which JSON cannot hold.`,
  )
}
