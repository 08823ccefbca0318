import { maxItems, minItems, uniqueItems } from './array.js'
import { badArgument } from './bad-argument.js'
import { format } from './format.js'
import { exclusiveMaximum, exclusiveMinimum, maximum, minimum, multipleOf } from './number.js'
import { oneOf } from './one-of.js'
import { patternRule } from './pattern.js'
import { readSchemaPattern } from './pattern/read-pattern.js'
import type { Rule } from './rule.js'
import { maxLength, minLength } from './string.js'

const factories: Record<string, (value: never) => Rule | undefined> = {
  minLength,
  maxLength,
  minimum,
  maximum,
  exclusiveMinimum,
  exclusiveMaximum,
  multipleOf,
  minItems,
  maxItems,
  format,
  enum: oneOf,
  pattern: (source: string) => patternRule(readSchemaPattern(source)),
  uniqueItems(unique: boolean) {
    if (typeof unique !== 'boolean') throw badArgument('uniqueItems', 'true or false', unique)
    return unique ? uniqueItems() : undefined
  },
}

/** The rule for a JSON Schema keyword, if it has one. Each factory checks the value that it is given. */
export function keywordRule(keyword: string, value: unknown): Rule | undefined {
  return Object.hasOwn(factories, keyword) ? factories[keyword]!(value as never) : undefined
}
