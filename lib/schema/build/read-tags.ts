import { InvalidRule } from '../../diagnostics/errors.js'
import type { Doc } from '../../manifest/type-node.js'
import { keywordRule } from '../../rules/built-in.js'
import { ValidationException } from '../../rules/exception.js'
import type { Rule } from '../../rules/rule.js'
import type { Notes, Shape } from '../shape/shape.js'
import { jsonTypeOf, jsonTypes } from '../shape/union.js'

const keywords = [
  'minLength',
  'maxLength',
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'minItems',
  'maxItems',
  'uniqueItems',
  'format',
  'pattern',
  'enum',
]

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

function tagValue(keyword: string, text: string): unknown {
  if (keyword === 'pattern' || keyword === 'format') return text
  return keyword === 'uniqueItems' && text === '' ? true : jsonOrText(text)
}

export function tagRules(doc: Doc | undefined, place: string): Rule[] {
  return (doc?.tags ?? []).flatMap(([name, text]) => {
    const keyword = keywords.find((each) => each.toLowerCase() === name.toLowerCase())
    // JSDoc has an @enum of its own, which names a type.
    if (!keyword || (keyword === 'enum' && !text.startsWith('['))) return []
    if (keyword !== name) throw new InvalidRule(place, `the tag @${name} is written @${keyword}.`)
    const argument = text.split('\n')[0]!.trim()
    if (argument === '' && keyword !== 'uniqueItems')
      throw new InvalidRule(place, `the tag @${name} needs a value.`)
    try {
      const rule = keywordRule(keyword, tagValue(keyword, argument))
      return rule ? [{ ...rule, name: `@${name}` }] : []
    } catch (error) {
      if (!(error instanceof ValidationException)) throw error
      throw new InvalidRule(place, `the tag @${name} has a bad value: ${error.message}.`)
    }
  })
}

/** `@example 12345` on a string is that text. An example of another type, such as code, is left out. */
function example(written: string, shape: Shape): unknown[] {
  const text = written.replace(/^```\w*\n([^]*)\n```$/, '$1')
  const types = jsonTypes(shape)
  return [jsonOrText(text), text].filter((value) => types.includes(jsonTypeOf(value))).slice(0, 1)
}

export function tagNotes(doc: Doc | undefined, shape: Shape): Notes | undefined {
  if (!doc) return undefined
  const { text, tags = [] } = doc
  const examples = tags.flatMap(([name, written]) => (name === 'example' ? example(written, shape) : []))
  return {
    ...(text && { description: text }),
    ...(examples.length > 0 && { examples }),
    ...(tags.some(([name]) => name === 'deprecated') && { deprecated: true }),
  }
}
