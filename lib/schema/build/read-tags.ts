import { InvalidRule } from '../../diagnostics/errors.js'
import type { Doc } from '../../manifest/type-node.js'
import { keywordRule } from '../../rules/built-in.js'
import { ValidationException } from '../../rules/exception.js'
import { ruleTags, tagNamed } from '../../rules/rule-tags.js'
import type { Rule } from '../../rules/rule.js'
import type { Notes, Shape } from '../shape/shape.js'
import { jsonTypes } from '../shape/union.js'
import { readExample, readLiteral } from './read-example.js'

/**
 * The rules that a docblock's tags give, such as `@minLength 3`.
 * A tag in the wrong case or with a bad value throws.
 */
export function tagRules(doc: Doc | undefined, place: string): Rule[] {
  if (!doc?.tags) return []
  return doc.tags.flatMap(([name, text]) => ruleOfTag(name, text, place) ?? [])
}

function ruleOfTag(name: string, text: string, place: string): Rule | undefined {
  const keyword = tagNamed(name, ruleTags)
  if (!keyword) return undefined
  // JSDoc has an `@enum {string}` of its own, which names a type.
  if (keyword === 'enum' && !text.startsWith('[')) return undefined
  if (keyword !== name) throw new InvalidRule(place, `the tag @${name} is written @${keyword}.`)

  const value = valueOfTag(keyword, text, place)
  try {
    const rule = keywordRule(keyword, value)
    if (!rule) return undefined
    return { ...rule, name: `@${name}` }
  } catch (error) {
    if (!(error instanceof ValidationException)) throw error
    throw new InvalidRule(place, `the tag @${name} has a bad value: ${error.message}.`)
  }
}

/** The value is the first line of the tag's text. What is no literal stays text, for the rule to refuse by name. */
function valueOfTag(keyword: string, text: string, place: string): unknown {
  const written = text.split('\n')[0]!.trim()
  if (written === '') {
    if (keyword === 'uniqueItems') return true
    throw new InvalidRule(place, `the tag @${keyword} needs a value.`)
  }
  if (keyword === 'pattern' || keyword === 'format') return written
  return readLiteral(written) ?? written
}

/** What a docblock gives the document: its text, its `@example`s and `@deprecated`. */
export function tagNotes(doc: Doc | undefined, shape: Shape): Notes | undefined {
  if (!doc) return undefined
  const { text, tags = [] } = doc
  const exampleTags = tags.filter(([name]) => name === 'example')
  const examples = exampleTags.flatMap(([, written]) => readExample(written, jsonTypes(shape)))

  const notes: Notes = {}
  // openapi-typescript writes a schema's text as a tag.
  const description = text ?? tags.findLast(([name]) => name === 'description')?.[1]
  if (description) notes.description = description
  if (examples.length > 0) notes.examples = examples
  if (tags.some(([name]) => name === 'deprecated')) notes.deprecated = true
  return notes
}
