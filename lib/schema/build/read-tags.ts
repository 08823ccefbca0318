import { InvalidRule } from '../../diagnostics/errors.js'
import type { Doc } from '../../manifest/type-node.js'
import { keywordRule } from '../../rules/built-in.js'
import { ValidationException } from '../../rules/exception.js'
import type { Rule } from '../../rules/rule.js'
import { ruleTags, tagNamed } from '../../rules/rule-tags.js'
import type { Notes, Shape } from '../shape/shape.js'
import { jsonTypes } from '../shape/union.js'
import { readExample, readLiteral } from './read-example.js'

function tagValue(keyword: string, text: string): unknown {
  if (keyword === 'pattern' || keyword === 'format') return text
  return keyword === 'uniqueItems' && text === '' ? true : (readLiteral(text) ?? text)
}

export function tagRules(doc: Doc | undefined, place: string): Rule[] {
  return (doc?.tags ?? []).flatMap(([name, text]) => {
    const keyword = tagNamed(name, ruleTags)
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

export function tagNotes(doc: Doc | undefined, shape: Shape): Notes | undefined {
  if (!doc) return undefined
  const { text, tags = [] } = doc
  const examples = tags.flatMap(([name, written]) =>
    name === 'example' ? readExample(written, jsonTypes(shape)) : [],
  )
  return {
    ...(text && { description: text }),
    ...(examples.length > 0 && { examples }),
    ...(tags.some(([name]) => name === 'deprecated') && { deprecated: true }),
  }
}
