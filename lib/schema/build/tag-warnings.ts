import type { Doc, TypeWarning } from '../../manifest/type-node.js'
import { accessTags, ruleTags, tagNamed } from '../../rules/rule-tags.js'
import type { JsonType } from '../shape/union.js'
import { readExample } from './read-example.js'

/** What other tools call our tags. */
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

/** The tags of a docblock that look as if they did something, and do not. `types` are those of its value, if known. */
export function tagWarnings(doc: Doc | undefined, types: JsonType[] | undefined): TypeWarning[] {
  return (doc?.tags ?? []).flatMap(([name, text]): TypeWarning[] => {
    const unread = (fix: string, only?: 'input'): TypeWarning[] => {
      const problem = `the tag ${`@${name} ${text.split('\n')[0]!.slice(0, 40)}`.trim()} cannot be read, so it is ignored.`
      return [{ code: 'UNREAD_TAG', problem, fix, only }]
    }
    if (name === 'example') {
      const isRead =
        !types?.length || /^```(?:[jt]sx?|\w+script)\n/.test(text) || readExample(text, types).length > 0
      return isRead ? [] : unread('Write a literal of this type, or fence code with ```ts.')
    }
    if (name === 'enum') return /^(?:$|[[{])/.test(text) ? [] : unread('Write a list: @enum ["a", "b"].')
    // JSDoc's own tag says nothing false of a response.
    if (name === 'readonly') return unread('To keep the field out of requests, write @readOnly.', 'input')
    if (tagNamed(name, ruleTags) || name === 'readOnly' || tagNamed(name, ['writeOnly'])) return []
    if (tagNamed(name, foreignRules)) return unread('Check it with @Validate, or with a schema.')
    const near = [...ruleTags, ...accessTags].find((tag) =>
      isMisspelling(name.toLowerCase(), tag.toLowerCase()),
    )
    const meant = Object.hasOwn(synonyms, name.toLowerCase())
      ? synonyms[name.toLowerCase()]
      : near && `@${near}`
    return meant ? unread(`Write ${meant}.`) : []
  })
}

/** They differ by one letter, or by two that have changed places. */
function isMisspelling(written: string, tag: string): boolean {
  const at = [...tag].findIndex((letter, index) => letter !== written[index])
  if (at === -1) return written.length <= tag.length + 1
  const [rest, wanted] = [written.slice(at), tag.slice(at)]
  const swapped = wanted.charAt(1) + wanted.charAt(0) + wanted.slice(2)
  return rest === swapped || rest.slice(1) === wanted || [rest, rest.slice(1)].includes(wanted.slice(1))
}
