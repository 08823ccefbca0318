import { defineRule } from '../../rules/define-rule.js'
import { format } from '../../rules/format.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { ipScope } from '../field-checks/ip-scope.js'
import { fieldIssue } from '../field-checks/field-check.js'
import { FLAG } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Ip`. */
export interface IpOptions extends ValidatorOptions {
  /** `Ip.VERSION_4` (or 4), `Ip.VERSION_6` (or 6), or by default both: `Ip.VERSION_4 | Ip.VERSION_6`. */
  version?: PerField<number>
  /** Accepts addresses of private networks, such as `10.0.0.1` and `fd00::1`. */
  allowPrivate?: PerField<boolean>
  /** Accepts loopback, link-local, multicast, documentation and other special addresses. */
  allowReserved?: PerField<boolean>
}

const V4 = 0x100000
const V6 = 0x200000
const FORMATS = new Map<unknown, string[]>([
  [4, ['ipv4']],
  [6, ['ipv6']],
  [V4, ['ipv4']],
  [V6, ['ipv6']],
  [V4 | V6, ['ipv4', 'ipv6']],
])

const definition: ValidatorDefinition<IpOptions> = {
  name: 'Ip',
  options: {
    version: ['Ip.VERSION_4, Ip.VERSION_6 or both joined by |', (value) => FORMATS.has(value)],
    allowPrivate: FLAG,
    allowReserved: FLAG,
  },
  compile({ version = V4 | V6, allowPrivate, allowReserved, message }) {
    const forms = FORMATS.get(version)!.map((name) => format(name, message))
    const rule =
      forms.length === 1
        ? forms[0]!
        : defineRule('ip', {
            target: 'string',
            keywords: { anyOf: forms.map((form) => form.keywords) },
            test: (text) => forms.some((form) => form.test(text)),
            template: message,
          })
    return {
      rules: [rule],
      async check(value) {
        if (typeof value !== 'string' || !rule.test(value)) return [rule]
        const scope = await ipScope(value)
        if (scope === 'private' && !allowPrivate) return [fieldIssue('privateIp', message)]
        if (scope === 'reserved' && !allowReserved) return [fieldIssue('reservedIp', message)]
        return scope ? [] : [rule]
      },
    }
  },
}

/**
 * An IP address, by default a public one.
 *
 * @example
 * validation.add('gateway', new Ip({ version: Ip.VERSION_4, allowPrivate: true }))
 */
export class Ip extends BuiltInValidator<IpOptions> {
  static readonly VERSION_4 = V4
  static readonly VERSION_6 = V6

  constructor(options: IpOptions = {}) {
    super(definition, options)
  }
}
