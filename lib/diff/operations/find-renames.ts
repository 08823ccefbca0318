import { isPlainObject } from '../../rules/is-plain-object.js'
import { type JsonObject, ownValue } from '../document/json.js'
import { holdsSchemas, holdsSchemasByName } from '../document/keywords.js'
import { type ChangeLog, mapBoth, type Site, type Versions } from './change-log.js'

const prefix = '#/components/schemas/'

/** Two schemas at the same place, and the component or the part of an operation that holds them. */
interface SchemaPair extends Versions<unknown> {
  site: Site
}

/** Reports the components, and the members of enums, that have another name where both documents use them. */
export function findRenames(log: ChangeLog): void {
  const pending: SchemaPair[] = log.schemas.filter(({ onlyBreaks }) => !onlyBreaks)
  const followed = new Set<string>()
  for (const { site, before, after } of pending) {
    if (!isPlainObject(before) || !isPlainObject(after)) continue
    compareMembers(log, site, { before, after })
    for (const inner of subschemaPairs(log, { before, after })) pending.push({ ...inner, site })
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
    const componentSite = { operation: null, place: 'components', path: refs.before.replace(prefix, '') }
    if (refs.before !== refs.after) reportRename(log, componentSite, refs)
    pending.push({ ...targets, site: componentSite })
  }
}

/** False where a place has only turned from one existing component to another. */
function isRename({ documents }: ChangeLog, refs: Versions<string>): boolean {
  if (!refs.before.startsWith(prefix) || !refs.after.startsWith(prefix)) return false
  return !documents.after.findTarget(refs.before) || !documents.before.findTarget(refs.after)
}

function reportRename(log: ChangeLog, site: Site, refs: Versions<string>): void {
  const name = refs.after.replace(prefix, '')
  const where = log.documents.after.findTarget(refs.before) ? 'In some places it' : 'It'
  log.add(site, 'renames', `${where} is now named ${name}.`, name)
}

/** A member that keeps its name and gets another value is a break: `{ User, Admin }` to `{ Admin, User }` swaps their meanings. */
function compareMembers(log: ChangeLog, site: Site, schemas: Versions<JsonObject>): void {
  if (!schemas.before['x-enum-varnames']) return
  const members = mapBoth(schemas, memberNames)
  const newValues = new Map([...members.after].map(([value, name]) => [name, value]))
  for (const [value, before] of members.before) {
    const after = members.after.get(value) ?? before
    const newValue = newValues.get(before) ?? value
    if (newValue !== value) {
      const message = `The member ${before} was ${JSON.stringify(value)}, and is now ${JSON.stringify(newValue)}.`
      log.add(site, 'breaks', message, 'member', before, value, newValue)
    } else if (after !== before) {
      log.add(site, 'renames', `Its member ${before} is now named ${after}.`, value, after)
    }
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
