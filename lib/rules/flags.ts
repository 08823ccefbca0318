import { defineRule } from './define-rule.js'
import type { Rule } from './rule.js'

/** Any combination of the bits that these values have, and so 0 too. */
export function flags(values: number[]): Rule {
  const mask = values.reduce((bits, value) => bits | BigInt(value), 0n)
  // `1 << 31` is negative in JavaScript, and so is each combination with it.
  const isSigned = mask < 0n
  const minimum = isSigned ? -(2 ** 31) : 0
  const maximum = Number(isSigned ? BigInt.asUintN(31, mask) : mask)
  const hasGaps = (mask & (mask + 1n)) !== 0n
  return defineRule('flags', {
    target: 'number',
    keywords: { minimum, maximum },
    exact: !hasGaps,
    test: (value) => value >= minimum && value <= maximum && (BigInt(value) & ~mask) === 0n,
    placeholders: { domain: values.filter((value) => value !== 0) },
    template: undefined,
  })
}
