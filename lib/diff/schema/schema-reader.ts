import { isPlainObject } from '../../rules/is-plain-object.js'
import type { JsonScalar } from '../../rules/one-of.js'
import type { Direction } from '../../schema/shape/shape.js'
import type { ApiDocument } from '../document/api-document.js'
import { canonicalJson } from '../document/json.js'
import type { Alternative, FlatSchema } from './alternative.js'
import { findContestedKeys } from './contested-keys.js'
import { listAlternatives } from './list-alternatives.js'
import { typeOfLiteral } from './literals.js'
import { readSchemaPart, type SchemaPart } from './schema-part.js'

/** Unions under `allOf` multiply, so a small schema can have any number of branches. */
const mostBranches = 50_000

const everything = {}
const nothing = { enum: [] }

/** One way through a schema's unions, with those in which no member has been chosen yet. */
interface Branch {
  parts: SchemaPart[]
  unions: { id: string; members: unknown[] }[]
}

/** Flattens the schemas of one document, for one direction. The same schemas always give the same object. */
export class SchemaReader {
  readonly #parts = new Map<object, SchemaPart>()
  readonly #schemas = new Map<string, FlatSchema>()
  readonly #alternatives = new Map<string, Alternative[]>()
  readonly #literals = new Map<JsonScalar, Alternative>()
  readonly #searchedUnions = new Set<SchemaPart>()
  readonly #redundant = new Set<SchemaPart>()

  constructor(
    readonly document: ApiDocument,
    readonly direction: Direction,
  ) {}

  /** The values that pass all of these schemas. Nested schemas, such as those of fields, are not read yet. */
  read(...schemas: unknown[]): FlatSchema {
    const roots = [...new Set(schemas.map((schema) => this.partOf(this.document.skipReferences(schema))))]
    const key = keyOf(roots)
    if (!this.#schemas.has(key)) this.#schemas.set(key, this.#flatten(roots.map(({ written }) => written)))
    return this.#schemas.get(key)!
  }

  partOf(schema: unknown): SchemaPart {
    if (!isPlainObject(schema)) return this.partOf(schema === false ? nothing : everything)
    if (!this.#parts.has(schema)) this.#parts.set(schema, readSchemaPart(schema, this.#parts.size))
    return this.#parts.get(schema)!
  }

  /** The part that a schema refers to, or else its own. */
  referredPart(schema: unknown): SchemaPart {
    const part = this.partOf(schema)
    const { $ref } = part.keywords
    return $ref ? this.partOf(this.document.skipReferences(this.document.target($ref))) : part
  }

  /** One object for each value, so that a union has `null` once however many of its members allow it. */
  plainLiteral(literal: JsonScalar): Alternative {
    if (!this.#literals.has(literal))
      this.#literals.set(literal, { reader: this, type: typeOfLiteral(literal), parts: [], literal })
    return this.#literals.get(literal)!
  }

  #flatten(written: unknown[]): FlatSchema {
    const alternatives = new Set<Alternative>()
    const outerParts = this.#partsThatApply(written)
    const memberParts = new Set<SchemaPart>()
    const branches = new Map([['', extend({ parts: [], unions: [] }, outerParts)]])
    // The loop also reaches the branches that it adds. A union that holds itself leads to no new one.
    for (const { parts, unions } of branches.values()) {
      if (branches.size > mostBranches) return { written, alternatives: [], isTooLarge: true }
      const [union, ...laterUnions] = unions
      if (!union) {
        for (const alternative of this.#alternativesOf(parts)) alternatives.add(alternative)
        continue
      }
      for (const member of union.members) {
        const added = this.#partsThatApply([member])
        for (const part of added) memberParts.add(part)
        const branch = extend({ parts, unions: laterUnions }, added)
        branches.set(`${keyOf(branch.parts)} ${keyOf(branch.unions)}`, branch)
      }
    }
    return {
      written,
      alternatives: [...alternatives],
      default: defaultsIn(outerParts)[0],
      isWithheld: outerParts.some((part) => this.#withholds(part)),
      ofMembers: this.#describeMembers([...memberParts]),
    }
  }

  /** The parts of these schemas, and of all that they include by `$ref` and `allOf`. */
  #partsThatApply(schemas: unknown[]): SchemaPart[] {
    const parts = new Set(schemas.map((schema) => this.partOf(schema)))
    for (const part of parts) {
      this.#markContestedKeys(part)
      const { $ref, allOf = [] } = part.keywords
      if ($ref) parts.add(this.referredPart(part.written))
      for (const schema of allOf) parts.add(this.partOf(schema))
    }
    return [...parts].filter((part) => !this.#redundant.has(part))
  }

  #markContestedKeys(part: SchemaPart): void {
    if (!part.keywords.anyOf || this.#searchedUnions.has(part)) return
    this.#searchedUnions.add(part)
    const { repeating, redundant } = findContestedKeys(part, this)
    for (const each of repeating) each.declaresKeys = false
    for (const each of redundant) this.#redundant.add(each)
  }

  #alternativesOf(parts: SchemaPart[]): Alternative[] {
    if (parts.some(refusesEverything)) return []
    const key = keyOf(parts)
    if (!this.#alternatives.has(key)) this.#alternatives.set(key, listAlternatives(parts, this))
    return this.#alternatives.get(key)!
  }

  #withholds({ keywords }: SchemaPart): boolean {
    return (this.direction === 'input' ? keywords.readOnly : keywords.writeOnly) === true
  }

  #describeMembers(parts: SchemaPart[]): string | undefined {
    const defaults = this.direction === 'input' ? defaultsIn(parts) : []
    const facts = new Set(defaults.map((value) => `default ${value}`))
    if (parts.some((part) => this.#withholds(part)))
      facts.add(this.direction === 'input' ? 'readOnly' : 'writeOnly')
    return facts.size > 0 ? [...facts].sort().join(', ') : undefined
  }
}

/** A `oneOf` is read as an `anyOf`. That only one member may fit is a rule of its part. */
function extend(branch: Branch, added: SchemaPart[]): Branch {
  const unions = new Map(branch.unions.map((union) => [union.id, union]))
  for (const { id, keywords } of added) {
    for (const keyword of ['anyOf', 'oneOf'] as const) {
      const members = keywords[keyword]
      if (members) unions.set(keyword + id, { id: keyword + id, members })
    }
  }
  const parts = new Set([...branch.parts, ...added.filter(({ hasRules }) => hasRules)])
  return { parts: [...parts], unions: [...unions.values()] }
}

function keyOf(items: { id: number | string }[]): string {
  const ids = items.map(({ id }) => id)
  return ids.sort().join()
}

function defaultsIn(parts: SchemaPart[]): string[] {
  const withDefault = parts.filter(({ keywords }) => keywords.default !== undefined)
  return withDefault.map(({ keywords }) => canonicalJson(keywords.default))
}

/** `never` is written `{ not: {} }`. */
function refusesEverything({ keywords: { not } }: SchemaPart): boolean {
  return not === true || (isPlainObject(not) && Object.keys(not).length === 0)
}
