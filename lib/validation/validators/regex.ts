import { patternRule } from '../../rules/pattern.js'
import { readPattern } from '../../rules/pattern/read-pattern.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { required, textCheck } from '../field-checks/field-check.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Regex`. Messages may hold `:pattern`. */
export interface RegexOptions extends ValidatorOptions {
  /** A RegExp, a PCRE string with delimiters, or a bare source. */
  pattern: PerField<RegExp | string>
}

function anchored({ source, flags, multiline }: RegExp): RegExp {
  const kept = flags.replace(/[gy]/g, '')
  if (multiline) return new RegExp(`(?:${source})(?![\\s\\S])`, `${kept}y`)
  const isAnchored = /^\^[^|]*[^|\\]\$$/.test(source)
  return new RegExp(isAnchored ? source : `^(?:${source})$`, kept)
}

const definition: ValidatorDefinition<RegexOptions> = {
  name: 'Regex',
  options: {
    pattern: ['a RegExp or a string', (value) => value instanceof RegExp || typeof value === 'string'],
  },
  compile({ pattern, message }) {
    const { regex, shown } = readPattern(required('pattern', pattern))
    return textCheck(patternRule({ regex: anchored(regex), shown }, message))
  },
}

/**
 * Text that a pattern matches from its first character to its last.
 *
 * @example
 * validation.add('phone', new Regex({ pattern: /\+1 [0-9]+/ }))
 */
export class Regex extends BuiltInValidator<RegexOptions> {
  constructor(options: RegexOptions) {
    super(definition, options)
  }
}
