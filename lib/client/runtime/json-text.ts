/** `JSON.stringify`, but it throws for what that would turn into `null` or `{}`, such as `NaN` or a `Map`. */
export function jsonTextOf(value: unknown): string {
  const text = JSON.stringify(value)
  // A replacer is slow, so it runs only if something may have been lost.
  if (text.includes('null') || text.includes('{}')) JSON.stringify(value, refuseLostValue)
  return text
}

function refuseLostValue(key: string, value: unknown): unknown {
  const kind = /^\[object (Map|Set|Blob|File|Promise|FormData)\]$/.exec(
    Object.prototype.toString.call(value),
  )?.[1]
  const isLostNumber = typeof value === 'number' && !Number.isFinite(value)
  if (!kind && !isLostNumber) return value
  throw new TypeError(
    `${key || 'The value'} is ${kind ? `a ${kind}` : String(value)}, which JSON cannot hold.`,
  )
}
