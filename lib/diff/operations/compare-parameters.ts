import { isPlainObject } from '../../rules/is-plain-object.js'
import type { Direction } from '../../schema/shape/shape.js'
import type { JsonObject } from '../document/json.js'
import { byRole, type ChangeLog, mapBoth, type Site, type Versions } from './change-log.js'
import { comparePlaceholders } from './compare-placeholders.js'
import { compareSpellings } from './compare-spellings.js'
import { compareTextReading } from './compare-text-reading.js'
import type { DescribedOperation, DescribedParameter } from './read-operations.js'

const places = { path: 'path', query: 'query', header: 'request headers', cookie: 'cookies' }
const comparedFields = [
  'name',
  'in',
  'required',
  'schema',
  'content',
  'style',
  'explode',
  'x-brackets',
  'x-wildcard',
]

export function compareParameters(
  log: ChangeLog,
  site: Site,
  operations: Versions<DescribedOperation>,
  direction: Direction,
): void {
  comparePlaceholders(log, { ...site, place: places.path }, operations)
  const { placeholders } = operations.before
  const all = mapBoth(operations, (operation) => withPlaceholders(operation, placeholders))
  for (const [location, place] of Object.entries(places)) {
    const group = mapBoth(all, (parameters) => parameters.filter((parameter) => parameter.in === location))
    compareGroup(log, { ...site, place }, group, direction)
  }
}

/** A placeholder is known by its position, so each gets the name that the old document has there. */
function withPlaceholders(
  { parameters, placeholders }: DescribedOperation,
  names: string[],
): DescribedParameter[] {
  const inPath = placeholders.map((placeholder, index): DescribedParameter => {
    const own = parameters.find((parameter) => parameter.in === 'path' && parameter.name === placeholder)
    const anyText = { in: 'path', isRequired: true, schema: { type: 'string' }, written: {} }
    return { ...(own ?? anyText), name: names[index]! }
  })
  return [...inPath, ...parameters.filter((parameter) => parameter.in !== 'path')]
}

/** The parameters of one location, or the headers of a response, are compared as the fields of one object. */
export function compareGroup(
  log: ChangeLog,
  site: Site,
  group: Versions<DescribedParameter[]>,
  direction: Direction,
  onlyBreaks = false,
): void {
  if (group.before.length === 0 && group.after.length === 0) return
  log.schemas.push({ site, direction, onlyBreaks, ...mapBoth(group, asObjectSchema) })
  const reader = log.readerOf(byRole(log.documents, direction).sent, direction)
  for (const before of group.before) {
    const after = group.after.find(({ name }) => name === before.name)
    if (!after) continue
    const ownSite = { ...site, path: before.name }
    const parameters = { before, after }
    const spellings = mapBoth(parameters, ({ written, mediaType }) => ({
      style: written.style ?? defaultStyle(before.in),
      explode: written.explode,
      mediaType,
      takesBrackets: written['x-brackets'] === true,
    }))
    const sentSchema = reader.read(byRole(parameters, direction).sent.schema)
    compareSpellings(log, ownSite, spellings, sentSchema.alternatives)
    const isText = before.mediaType === undefined || spellings.before.takesBrackets
    if (direction === 'input' && isText)
      compareTextReading(
        log,
        ownSite,
        mapBoth(parameters, ({ schema }) => schema),
      )
    log.addUnknownFields(ownSite, mapBoth(parameters, withFlags), comparedFields)
  }
}

function defaultStyle(location: string): string {
  return location === 'query' || location === 'cookie' ? 'form' : 'simple'
}

function withFlags({ written }: DescribedParameter): JsonObject {
  return { allowReserved: false, allowEmptyValue: false, ...written }
}

function asObjectSchema(parameters: DescribedParameter[]): JsonObject {
  const rest = parameters.find(standsForOtherKeys)
  const named = parameters.filter((parameter) => parameter !== rest)
  return {
    ...(rest?.schema as JsonObject | undefined),
    type: 'object',
    properties: Object.fromEntries(named.map(({ name, schema }) => [name, schema])),
    required: named.filter(({ isRequired }) => isRequired).map(({ name }) => name),
  }
}

/** `Query<Record<string, string>>` is written as a parameter named `*`, whose keys are the rest of the query. */
function standsForOtherKeys({ name, in: location, schema, isRequired }: DescribedParameter): boolean {
  if (name !== '*' || location !== 'query' || isRequired || !isPlainObject(schema)) return false
  return schema.type === 'object' && !schema.required && Object.keys(schema.properties ?? {}).length === 0
}
