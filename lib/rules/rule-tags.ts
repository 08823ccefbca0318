/** The docblock tags that are rules. A keyword of the same name in a TypeBox schema is the same rule. */
export const ruleTags = [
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

/** The tags that keep a field out of requests, or out of responses. */
export const accessTags = ['readOnly', 'writeOnly']

/** It stands for a tag that is in the wrong kind of comment. No real tag has this name. */
export const misplacedTag = '(misplaced)'

/** The text of a `writeOnly` tag that stands for the keyword of a library's schema. */
export const fromSchema = '(from its schema)'

/** The tag of this list that a name stands for, in whatever case it is written. */
export function tagNamed(name: string, tags: string[]): string | undefined {
  return tags.find((each) => each.toLowerCase() === name.toLowerCase())
}
