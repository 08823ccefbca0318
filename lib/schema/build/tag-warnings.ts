import type { Doc, FieldNode, TypeWarning } from '../../manifest/type-node.js'
import { accessTags, misplacedTag, ruleTags, tagNamed } from '../../rules/rule-tags.js'
import type { JsonType } from '../shape/union.js'
import { readExample } from './read-example.js'

/** The tags of other tools, in lower case, and what to write for each here. */
const synonyms: Record<string, string> = {
  min: '@minimum or @minLength',
  max: '@maximum or @maxLength',
  length: '@minLength and @maxLength',
  minlen: '@minLength',
  maxlen: '@maxLength',
  regex: '@pattern',
  regexp: '@pattern',
  matches: '@pattern',
  email: '@format email',
  isemail: '@format email',
  url: '@format url',
  uuid: '@format uuid',
  isdate: '@format date',
  isint: 'the type int',
  islong: 'the type int',
  integer: 'the type int',
}

/** Rules that JSON Schema or tsoa has, and we have no tag for. */
const foreignRules = [
  'minProperties',
  'maxProperties',
  'propertyNames',
  'dependentRequired',
  'minContains',
  'maxContains',
  'contains',
  'minDate',
  'maxDate',
]

/**
 * The warnings for a docblock's tags that look as if they did something, and do not, such as `@min 1` or
 * `@maxLenght 5`. `types` are the JSON types of the value, where they are known. An `@example` must be of one of
 * them.
 */
export function tagWarnings(doc: Doc | undefined, types: JsonType[] | undefined): TypeWarning[] {
  if (!doc?.tags) return []
  return doc.tags.flatMap(([name, text]): TypeWarning[] => {
    if (name === misplacedTag) return [misplacedTagWarning(text)]
    const fix = fixFor(name, text, types)
    if (!fix) return []
    const firstLine = text.split('\n')[0]!.slice(0, 40)
    const tag = `@${name} ${firstLine}`.trim()
    const problem = `the tag ${tag} cannot be read, so it is ignored.`
    // JSDoc's own `@readonly` only misleads in a request, which can still set the field.
    const only = name === 'readonly' ? 'input' : undefined
    return [{ code: 'UNREAD_TAG', problem, fix, only }]
  })
}

function misplacedTagWarning(tag: string): TypeWarning {
  const problem = `the tag ${tag} is in no docblock before the field, so it is ignored.`
  return { code: 'MISPLACED_TAG', problem, fix: `Write /** ${tag} */ above the field.` }
}

/** tsoa fills in `@default 5` when the key is missing. Here only an initializer does that, as in `fee = 5`. */
export function defaultTagWarnings(field: FieldNode): TypeWarning[] {
  const hasTag = field.doc?.tags?.some(([name]) => name === 'default')
  if (!hasTag || !field.optional || field.default) return []
  const problem = 'the tag @default is not applied, so the field stays absent when it is not sent.'
  const fix = 'Give a field of a class an initializer. If your own code fills it in, write @defaultValue.'
  return [{ code: 'UNAPPLIED_DEFAULT', problem, fix, only: 'input' }]
}

/** What to write in place of a tag. Undefined for one that is read, and for one that is not ours, such as `@see`. */
function fixFor(name: string, text: string, types: JsonType[] | undefined): string | undefined {
  if (name === 'example') {
    if (isReadableExample(text, types)) return undefined
    return 'Write a literal of this type, or fence code with ```ts.'
  }
  if (name === 'enum') {
    const isListOrJsDocType = /^(?:$|[[{])/.test(text)
    if (isListOrJsDocType) return undefined
    return 'Write a list: @enum ["a", "b"].'
  }
  if (name === 'readonly') return 'To keep the field out of requests, write @readOnly.'
  if (isKnownTag(name)) return undefined
  if (tagNamed(name, foreignRules)) return 'Check it with @Validate, or with a schema.'
  const meant = meantTag(name.toLowerCase())
  return meant ? `Write ${meant}.` : undefined
}

function isReadableExample(text: string, types: JsonType[] | undefined): boolean {
  if (!types?.length) return true
  // Such a block shows how to use the type, and is not meant as a value.
  const isFencedCode = /^```(?:[jt]sx?|\w+script)\n/.test(text)
  return isFencedCode || readExample(text, types).length > 0
}

/**
 * The case of `@readOnly` matters, because of JSDoc's `@readonly`.
 * A rule's tag in the wrong case is an error of its own.
 */
function isKnownTag(name: string): boolean {
  return name === 'readOnly' || tagNamed(name, [...ruleTags, 'writeOnly']) !== undefined
}

/** What an unknown tag, in lower case, probably stands for. */
function meantTag(name: string): string | undefined {
  if (Object.hasOwn(synonyms, name)) return synonyms[name]
  const similar = [...ruleTags, ...accessTags].find((tag) => isMisspelling(name, tag.toLowerCase()))
  return similar ? `@${similar}` : undefined
}

/** Whether they differ by one letter at most, or by two neighbours that have changed places. */
function isMisspelling(written: string, tag: string): boolean {
  const firstDifference = [...tag].findIndex((letter, index) => letter !== written[index])
  if (firstDifference === -1) return written.length <= tag.length + 1
  const rest = written.slice(firstDifference)
  const wanted = tag.slice(firstDifference)

  const hasSwappedLetters = rest === wanted.charAt(1) + wanted.charAt(0) + wanted.slice(2)
  const hasExtraLetter = rest.slice(1) === wanted
  const lacksLetter = rest === wanted.slice(1)
  const hasOtherLetter = rest.slice(1) === wanted.slice(1)
  return hasSwappedLetters || hasExtraLetter || lacksLetter || hasOtherLetter
}
