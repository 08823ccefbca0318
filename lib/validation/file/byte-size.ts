import { badArgument } from '../../rules/bad-argument.js'

const SIZE = /^(\d+(?:\.\d+)?) ?(?:([KMGT])(?:i?B)?|B)?$/i

/** The bytes in `2M`, `1.5 MiB` or `512`, rounded down. Units are powers of 1024, as in PHP. */
export function readByteSize(size: unknown): number | undefined {
  const match = typeof size === 'string' ? SIZE.exec(size) : null
  const power = ' KMGT'.indexOf(match?.[2]?.toUpperCase() ?? ' ')
  const bytes = match ? Number(match[1]) * 1024 ** power : size
  if (typeof bytes !== 'number' || bytes < 0) return undefined
  const whole = power > 0 ? Math.floor(bytes) : bytes
  return Number.isSafeInteger(whole) ? whole : undefined
}

export const BYTE_SIZE = "a number of bytes or a size such as '2M'"

export function parseByteSize(size: string | number): number {
  const bytes = readByteSize(size)
  if (bytes === undefined) throw badArgument('A size', BYTE_SIZE, size)
  return bytes
}
