import { badArgument } from '../../rules/bad-argument.js'
import { ValidationException } from '../../rules/exception.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { checkOptions, COMMON_OPTIONS, forField, type OptionKind } from '../options.js'
import type { FieldValue, ValidatorOptions } from '../validator.js'
import type { FieldCheck } from './field-check.js'

/** Options as they apply to one field. A map by field may leave any of them out. */
export type FieldOptions<Options> = { [Name in keyof Options]?: FieldValue<Options[Name]> }

/** All that sets one built-in validator apart from the others. */
export interface ValidatorDefinition<Options extends ValidatorOptions> {
  /** Its public name, which is also the type of its messages. */
  name: string
  options: Record<Exclude<keyof Options, keyof ValidatorOptions>, OptionKind>
  /** Throws a `ValidationException` if options are missing or contradict each other. */
  compile(options: FieldOptions<Options>): FieldCheck
}

export type CheckByField = (field: string) => FieldCheck

/** Checks a validator's options, and compiles them for every field that they name. */
export function compileFieldChecks<Options extends ValidatorOptions>(
  definition: ValidatorDefinition<Options>,
  options: Options,
): CheckByField {
  const { name } = definition
  if (!isPlainObject(options)) throw badArgument(`The options of ${name}`, 'an object', options)
  const kinds = { ...definition.options, ...COMMON_OPTIONS }
  const unknown = Object.keys(options).find((option) => !Object.hasOwn(kinds, option))
  if (unknown !== undefined) {
    throw new ValidationException(
      `${name} has no option ${unknown}; it takes ${Object.keys(kinds).join(', ')}`,
    )
  }
  checkOptions(name, options, kinds)

  const entries = Object.entries(options)
  function compile(field: string): FieldCheck {
    const own = Object.fromEntries(entries.map(([option, value]) => [option, forField(value, field)]))
    try {
      return definition.compile(own as FieldOptions<Options>)
    } catch (cause) {
      if (!(cause instanceof ValidationException)) throw cause
      throw new ValidationException(`${name}${field && ` for ${field}`}: ${cause.message}`, { cause })
    }
  }

  const fields = entries.flatMap(([, value]) => (isPlainObject(value) ? Object.keys(value) : []))
  const named = new Map([...new Set(fields)].map((field) => [field, compile(field)]))
  let others = named.size === 0 ? compile('') : undefined
  return (field) => named.get(field) ?? (others ??= compile(field))
}
