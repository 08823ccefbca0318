export const DECIMAL = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)$/

/** A finite number or a bigint, or the number that plain decimal text spells, as forms send it. */
export function readNumber(value: unknown): number | bigint | undefined {
  if (typeof value === 'bigint') return value
  const number = typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value
  if (typeof number !== 'number' || !Number.isFinite(number)) return undefined
  // A double would round whole numbers of this size onto their neighbours.
  const rounded = typeof value === 'string' && !Number.isSafeInteger(number) && !value.includes('.')
  return rounded ? BigInt(value) : number
}
