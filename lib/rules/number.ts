import { badArgument } from './bad-argument.js'
import type { MessageKey } from './default-messages.js'
import { defineRule } from './define-rule.js'
import type { Rule } from './rule.js'

type Numeric = number | bigint

function bound(keyword: MessageKey, placeholder: string, holds: (value: Numeric, limit: number) => boolean) {
  return (limit: number, message?: string): Rule => {
    if (!Number.isFinite(limit)) throw badArgument(keyword, 'a finite number', limit)
    return defineRule(keyword, {
      target: 'number',
      keywords: { [keyword]: limit },
      test: (value) => holds(value, limit),
      placeholders: { [placeholder]: limit },
      template: message,
    })
  }
}

export const minimum = bound('minimum', 'min', (value, limit) => value >= limit)
export const maximum = bound('maximum', 'max', (value, limit) => value <= limit)
export const exclusiveMinimum = bound('exclusiveMinimum', 'min', (value, limit) => value > limit)
export const exclusiveMaximum = bound('exclusiveMaximum', 'max', (value, limit) => value < limit)

function toDecimal(value: Numeric): { digits: bigint; exponent: number } {
  if (typeof value === 'bigint') return { digits: value, exponent: 0 }
  const [mantissa = '', exponent] = value.toExponential().split('e')
  const [whole, fraction = ''] = mantissa.split('.')
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length }
}

export function multipleOf(factor: number, message?: string): Rule {
  if (!Number.isFinite(factor) || factor <= 0) throw badArgument('multipleOf', 'a number above 0', factor)
  const divisor = toDecimal(factor)
  return defineRule('multipleOf', {
    target: 'number',
    keywords: { multipleOf: factor },
    // This test is decimal.
    // A JSON Schema validator may divide in binary floating point, where 0.07 is no multiple of 0.01.
    exact: false,
    test(value) {
      if (typeof value === 'number' && !Number.isFinite(value)) return false
      const { digits, exponent } = toDecimal(value)
      const shift = exponent - divisor.exponent
      const scale = 10n ** BigInt(Math.abs(shift))
      return (shift < 0 ? digits % (divisor.digits * scale) : (digits * scale) % divisor.digits) === 0n
    },
    placeholders: { factor },
    template: message,
  })
}
