import { stepToField } from '../inclusion/difference.js'
import { type Alternative, type FlatSchema, isLiteral } from '../schema/alternative.js'
import { itemAt } from '../schema/arrays.js'
import { keysOf } from '../schema/objects.js'
import { type ChangeLog, mapBoth, readBoth, type Site, type Versions } from './change-log.js'

/** Some members of a union, and whether they are the items of a list. */
interface TextValue extends Versions<Alternative[]> {
  path: string
  isItem: boolean
}

/**
 * In a URL, a header or a form, the type decides what a text means. So a wider type may read the same request another
 * way: `?ids=1,2` is a list for `int[]`, and one text for `int[] | string`. `schemas` are those of a request.
 */
export function compareTextReading(log: ChangeLog, site: Site, schemas: Versions<unknown>): void {
  if (log.sameness.isSameSchema(schemas.before, schemas.after)) return
  const whole = readBoth(
    log,
    schemas,
    (schema, document) => log.readerOf(document, 'input').read(schema).alternatives,
  )
  const pending: TextValue[] = [{ ...whole, path: site.path ?? '', isItem: false }]
  // A recursive type comes back to an object or a list that has been opened.
  const opened = new Set<Alternative>()
  for (const value of pending) {
    const gained = gainedReading(value)
    if (gained) {
      const message = `It now takes ${gained} too, so the same text may be read as another value.`
      log.add({ ...site, path: value.path.replace(/^\./, '') }, 'cannot-tell', message, 'reading', gained)
    }
    for (const member of value.before.filter((each) => !opened.has(each))) {
      opened.add(member)
      pending.push(...partsOf(member, value))
    }
  }
}

function partsOf(member: Alternative, { after, path }: TextValue): TextValue[] {
  const others = after.filter(({ type }) => type === member.type)
  const part = (read: (each: Alternative) => FlatSchema | undefined, step: string): TextValue => ({
    before: read(member)?.alternatives ?? [],
    after: others.flatMap((each) => read(each)?.alternatives ?? []),
    path: path + step,
    isItem: member.type === 'array',
  })
  if (member.type === 'array') return [part((list) => itemAt(list, 0), '[]')]
  if (member.type !== 'object') return []
  return keysOf(member).names.map((name) => {
    const fieldOf = (object: Alternative) =>
      keysOf(object).key(name).isDeclared ? keysOf(object).key(name).schema : undefined
    return part(fieldOf, stepToField(name))
  })
}

/** The new kind of value that competes for the old texts. A new object does not, since brackets tell it apart. */
function gainedReading(value: TextValue): string | undefined {
  const { before, after } = mapBoth(value, (members) => new Set(members.map(kindOf)))
  // A kind that is lost is a break, which comparing the schemas reports.
  const isKept = (kind: string): boolean => after.has(kind) || (kind === 'word' && after.has('string'))
  if (before.size === 0 || ![...before].every(isKept)) return undefined
  const gains = (kind: string): boolean => after.has(kind) && !before.has(kind)
  const hadOnlyWords = [...before].every((kind) => kind === 'word' || kind === 'null')
  if (gains('array')) return 'a list'
  // Commas split a list of words, but no list of any text.
  if (gains('string') && (value.isItem || !hadOnlyWords)) return 'any text'
  if (gains('number') && before.has('boolean')) return 'a number'
  if (gains('boolean') && before.has('number')) return 'a boolean'
  return undefined
}

/** A `word` is one listed text, such as `'asc'`. */
function kindOf(member: Alternative): string {
  return member.type === 'string' && isLiteral(member) ? 'word' : member.type
}
