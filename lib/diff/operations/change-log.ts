import { hash } from 'node:crypto'
import type { Direction } from '../../schema/shape/shape.js'
import type { ApiDocument } from '../document/api-document.js'
import { type JsonObject, keysOfBoth, ownValue } from '../document/json.js'
import { Sameness } from '../document/sameness.js'
import { PairMap } from '../graph/pair-map.js'
import type { Change, Verdict } from '../report/change.js'
import { SchemaReader } from '../schema/schema-reader.js'

/** Something as the old document has it, and as the new one does. */
export interface Versions<Value> {
  before: Value
  after: Value
}

/** Where a change is. */
export interface Site {
  operation: string | null
  place: string
  path?: string
  /** Tells paths apart where `path` is cut short. */
  pathKey?: string
  /** True in an operation that merges several versions of a route. */
  isMerged?: boolean
}

/** Two schemas for one place. Callers send an `input`, and the API sends an `output`. */
export interface SchemaVersions extends Versions<unknown> {
  site: Site
  direction: Direction
  /** True where the two describe different things, such as a new status and the old `default`. */
  onlyBreaks?: boolean
}

/** Fields that only document an object. */
const documentation = new Set([
  'summary',
  'description',
  'example',
  'examples',
  'externalDocs',
  'deprecated',
  'x-codeSamples',
  'x-tagGroups',
])

const longestMessage = 400

/** Collects the changes between two documents, and the schemas that are still to be compared. */
export class ChangeLog {
  readonly sameness: Sameness
  readonly schemas: SchemaVersions[] = []
  readonly #changes = new Map<string, Change>()
  readonly #readers = new PairMap<ApiDocument | Direction, SchemaReader>()

  constructor(readonly documents: Versions<ApiDocument>) {
    this.sameness = new Sameness(documents.before, documents.after)
  }

  get changes(): Change[] {
    return [...this.#changes.values()]
  }

  readerOf(document: ApiDocument, direction: Direction): SchemaReader {
    return this.#readers.ensure(document, direction, () => new SchemaReader(document, direction))
  }

  /** `identity` tells this change from any other at the site. It has no prose, so that rewording keeps the ids. */
  add(site: Site, verdict: Verdict, message: string, ...identity: unknown[]): void {
    if (site.isMerged && verdict === 'safe') {
      const caution = 'The document merges the versions of this route, so it does not show which one changed.'
      return this.add(site, 'cannot-tell', `${message} ${caution}`, ...identity)
    }
    const { operation, place, path = '', pathKey = path } = site
    const route = operation && withoutPlaceholderNames(operation)
    const id = hash('sha256', JSON.stringify([route, place, pathKey, verdict, identity])).slice(0, 12)
    const shown = message.length > longestMessage ? `${message.slice(0, longestMessage)}…` : message
    if (!this.#changes.has(id)) this.#changes.set(id, { id, verdict, operation, place, path, message: shown })
  }

  /** Reports each field that differs, apart from those that the caller has compared. */
  addUnknownFields(site: Site, objects: Versions<JsonObject>, compared: string[]): void {
    for (const field of keysOfBoth(objects.before, objects.after)) {
      if (compared.includes(field) || documentation.has(field)) continue
      const [before, after] = [ownValue(objects.before, field), ownValue(objects.after, field)]
      if (this.sameness.isSameValue(before, after)) continue
      const fingerprints = [
        this.documents.before.fingerprint(before),
        this.documents.after.fingerprint(after),
      ]
      const message = `The field "${field}" differs, and its meaning is not compared.`
      this.add(site, 'cannot-tell', message, 'field', field, fingerprints)
    }
  }
}

/** `/users/{id}` and `/users/{key}` are one path on the wire. */
export function withoutPlaceholderNames(path: string): string {
  return path.replace(/\{[^{}]*\}/g, '{}')
}

/** Reads the same thing from both documents. */
export function readBoth<Written, Value>(
  { documents }: ChangeLog,
  written: Versions<Written>,
  read: (value: Written, document: ApiDocument) => Value,
): Versions<Value> {
  return { before: read(written.before, documents.before), after: read(written.after, documents.after) }
}

export function mapBoth<From, To>({ before, after }: Versions<From>, map: (value: From) => To): Versions<To> {
  return { before: map(before), after: map(after) }
}

/** An old caller sends what the new API takes, and the new API sends what an old caller takes. */
export function byRole<Value>(
  { before, after }: Versions<Value>,
  direction: Direction,
): { sent: Value; taken: Value } {
  return direction === 'input' ? { sent: before, taken: after } : { sent: after, taken: before }
}

export function opposite(direction: Direction): Direction {
  return direction === 'input' ? 'output' : 'input'
}
