import { isPlainObject } from '../../rules/is-plain-object.js'
import { type JsonObject, ownValue } from '../document/json.js'
import { holdsSchemas, holdsSchemasByName } from '../document/keywords.js'
import { type ChangeLog, mapBoth, type Versions } from './change-log.js'

const prefix = '#/components/schemas/'

/** Reports the components, and the members of their enums, that have another name where both documents use them. */
export function findRenames(log: ChangeLog): void {
  const pending: Versions<unknown>[] = log.schemas.filter(({ onlyBreaks }) => !onlyBreaks)
  const followed = new Set<string>()
  for (const { before, after } of pending) {
    if (!isPlainObject(before) || !isPlainObject(after)) continue
    for (const inner of subschemaPairs(log, { before, after })) pending.push(inner)
    if (typeof before.$ref !== 'string' || typeof after.$ref !== 'string') continue
    const refs = { before: before.$ref, after: after.$ref }
    if (refs.before !== refs.after && !isRename(log, refs)) continue
    const key = JSON.stringify(refs)
    if (followed.has(key)) continue
    followed.add(key)
    const targets = {
      before: log.documents.before.target(refs.before),
      after: log.documents.after.target(refs.after),
    }
    report(log, refs, targets)
    pending.push(targets)
  }
}

/** False where a place has only turned from one existing component to another. */
function isRename({ documents }: ChangeLog, refs: Versions<string>): boolean {
  if (!refs.before.startsWith(prefix) || !refs.after.startsWith(prefix)) return false
  return !documents.after.findTarget(refs.before) || !documents.before.findTarget(refs.after)
}

function report(log: ChangeLog, refs: Versions<string>, targets: Versions<unknown>): void {
  const names = mapBoth(refs, (ref) => ref.replace(prefix, ''))
  const site = { operation: null, place: 'components', path: names.before }
  if (names.before !== names.after) {
    const where = log.documents.after.findTarget(refs.before) ? 'In some places it' : 'It'
    log.add(site, 'renames', `${where} is now named ${names.after}.`, names.after)
  }
  const members = mapBoth(targets, memberNames)
  for (const [value, before] of members.before) {
    const after = members.after.get(value) ?? before
    if (after !== before)
      log.add(site, 'renames', `Its member ${before} is now named ${after}.`, value, after)
  }
}

/** The names of an enum's members, by their values. */
function memberNames(schema: unknown): Map<unknown, unknown> {
  if (!isPlainObject(schema)) return new Map()
  const { enum: values, 'x-enum-varnames': names } = schema
  if (!Array.isArray(values) || !Array.isArray(names)) return new Map()
  return new Map(values.map((value, index) => [value, names[index]]))
}

/** The schemas that stand at the same place inside two schemas. */
function subschemaPairs(log: ChangeLog, schemas: Versions<JsonObject>): Versions<unknown>[] {
  return Object.entries(schemas.before).flatMap(([keyword, before]) => {
    const after = ownValue(schemas.after, keyword)
    if (holdsSchemasByName.has(keyword) && isPlainObject(before) && isPlainObject(after))
      return Object.entries(before).map(([name, each]) => ({ before: each, after: ownValue(after, name) }))
    if (!holdsSchemas.has(keyword)) return []
    return Array.isArray(before) && Array.isArray(after)
      ? pairItems(log, { before, after })
      : [{ before, after }]
  })
}

/** Members may be reordered, so they pair by an equal reference, then by equal content, and then if one is left. */
function pairItems({ sameness }: ChangeLog, items: Versions<unknown[]>): Versions<unknown>[] {
  const refOf = (schema: unknown): unknown => (isPlainObject(schema) ? schema.$ref : undefined)
  const oldRefs = new Set(items.before.map(refOf))
  const keptRefs = new Set(items.after.map(refOf).filter((ref) => ref !== undefined && oldRefs.has(ref)))
  const pairs: Versions<unknown>[] = [...keptRefs].map(($ref) => ({ before: { $ref }, after: { $ref } }))

  const rest = mapBoth(items, (list) => list.filter((item) => !keptRefs.has(refOf(item))))
  const changed: unknown[] = []
  for (const before of rest.before) {
    // A short look ahead keeps a large union cheap, at the price of a rename that goes untold.
    const index = rest.after.slice(0, 20).findIndex((after) => sameness.isSameSchema(before, after))
    if (index === -1) changed.push(before)
    else pairs.push({ before, after: rest.after.splice(index, 1)[0] })
  }
  if (changed.length === 1 && rest.after.length === 1)
    pairs.push({ before: changed[0], after: rest.after[0] })
  return pairs
}
