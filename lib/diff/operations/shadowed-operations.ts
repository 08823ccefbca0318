import { groupBy } from '../../graph/group-by.js'
import { mayAllow } from '../schema/literals.js'
import type { SchemaReader } from '../schema/schema-reader.js'
import { isWildcard } from './compare-placeholders.js'
import type { DescribedOperation } from './read-operations.js'

/** In the order in which a router tries them: `me`, `{name}.json`, `{id}`, and the rest of the path. */
const kinds = ['text', 'mixed', 'placeholder', 'wildcard'] as const

interface Segment {
  kind: (typeof kinds)[number]
  text: string
  /** The schema of a segment that is one placeholder. */
  schema?: unknown
}

interface Route {
  name: string
  method: string
  segments: Segment[]
}

/** Finds the old operation whose requests a new one takes away, as `/users/me` does from `/users/{name}`. */
export class ShadowedOperations {
  readonly #byMethod: Map<string, Route[]>

  /** `reader` reads the requests of the old document. */
  constructor(
    old: DescribedOperation[],
    readonly reader: SchemaReader,
  ) {
    const routes = old
      .filter(({ isWebhook, placeholders }) => !isWebhook && placeholders.length > 0)
      .map(routeOf)
    this.#byMethod = groupBy(routes, ({ method }) => method)
  }

  /** The name of one such operation. */
  by(operation: DescribedOperation): string | undefined {
    if (operation.isWebhook) return undefined
    const added = routeOf(operation)
    return this.#byMethod
      .get(added.method)
      ?.find((old) => isTriedFirst(added, old) && this.#overlap(added, old))?.name
  }

  /** Whether a path may fit both. */
  #overlap(added: Route, old: Route): boolean {
    for (const [index, segment] of added.segments.entries()) {
      const other = old.segments[index]
      if (!other) return false
      if (segment.kind === 'wildcard' || other.kind === 'wildcard') return true
      if (segment.kind === 'text' && !this.#mayBe(other, segment.text)) return false
    }
    return added.segments.length === old.segments.length
  }

  #mayBe({ kind, text: written, schema }: Segment, text: string): boolean {
    if (kind === 'text') return written === text
    if (kind === 'mixed') return written.split(/\{[^{}]*\}/).every((part) => text.includes(part))
    const { alternatives, isTooLarge } = this.reader.read(schema ?? true)
    const values = [text, ...scalarsSpelled(text)]
    const isList = alternatives.some(({ type }) => type === 'array')
    return isTooLarge || isList || alternatives.some((each) => values.some((value) => mayAllow(each, value)))
  }
}

function routeOf(operation: DescribedOperation): Route {
  const { name, parameters } = operation
  const method = name.slice(0, name.indexOf(' '))
  const segments = name
    .slice(method.length + 1)
    .split('/')
    .map((text): Segment => {
      const placeholder = /^\{([^{}]*)\}$/.exec(text)?.[1]
      if (placeholder === undefined) return { kind: text.includes('{') ? 'mixed' : 'text', text }
      if (isWildcard(operation, placeholder)) return { kind: 'wildcard', text }
      const schema = parameters.find((each) => each.in === 'path' && each.name === placeholder)?.schema
      return { kind: 'placeholder', text, schema }
    })
  return { name, method, segments }
}

/** The first segments that differ in kind decide. */
function isTriedFirst(added: Route, old: Route): boolean {
  for (const [index, { kind }] of added.segments.entries()) {
    const other = old.segments[index]?.kind
    if (other === undefined) return false
    if (other !== kind) return kinds.indexOf(kind) < kinds.indexOf(other)
  }
  return false
}

function scalarsSpelled(text: string): (number | boolean)[] {
  if (text === 'true' || text === 'false') return [text === 'true']
  return text !== '' && Number.isFinite(Number(text)) ? [Number(text)] : []
}
