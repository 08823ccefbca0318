import { hash } from 'node:crypto'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { canonicalJson, type JsonObject, ownValue } from './json.js'
import { isOnlyReference, subschemasOf } from './keywords.js'
import { UnreadableFile } from './unreadable-file.js'

/** An OpenAPI 3.1 document. Each way to read a part of it throws if that part is not valid. */
export class ApiDocument {
  readonly root: JsonObject
  readonly #targets = new Map<string, unknown>()
  readonly #chainEnds = new Map<object, unknown>()
  readonly #checkedSchemas = new Set<object>()
  #enumValueCount = 0
  #componentNames: Map<unknown, string> | undefined

  constructor(
    content: unknown,
    readonly name: string,
  ) {
    this.root = rootOf(content, name)
    this.object(this.root.info, 'info')
    if (!this.root.paths && !this.root.webhooks) throw this.invalid('it has neither paths nor webhooks')
  }

  /** How many schemas and values of enums `schema()` has met so far. */
  get size(): number {
    return this.#checkedSchemas.size + this.#enumValueCount
  }

  /** The name of a schema that is one of the document's components. */
  componentName(schema: unknown): string | undefined {
    if (!this.#componentNames) {
      const { schemas } = this.object(this.root.components ?? {}, 'components')
      const entries = this.entries(schemas, 'the schemas of components')
      this.#componentNames = new Map(entries.map(([name, component]) => [component, name]))
    }
    return this.#componentNames.get(schema)
  }

  invalid(cause: string): UnreadableFile {
    return new UnreadableFile(`${this.name} is not a valid OpenAPI document: ${cause}.`)
  }

  /** An object such as a parameter or a response, which may be written as a `$ref`. */
  object(value: unknown, where: string): JsonObject {
    if (!isPlainObject(value)) throw this.invalid(`${where} must be an object`)
    let object = value
    const followed = new Set<string>()
    while (typeof object.$ref === 'string') {
      const { $ref, ...siblings } = object
      if (followed.has($ref)) throw this.invalid(`the reference ${$ref} leads back to itself`)
      followed.add($ref)
      const target = this.target($ref)
      if (!isPlainObject(target)) throw this.invalid(`${where} must be an object`)
      object = { ...target, ...siblings }
    }
    return object
  }

  /** The entries of an optional map, such as `responses`. */
  entries(value: unknown, where: string): [string, unknown][] {
    return value === undefined ? [] : Object.entries(this.object(value, where))
  }

  /** The items of an optional list. */
  list(value: unknown, where: string): unknown[] {
    if (value === undefined) return []
    if (!Array.isArray(value)) throw this.invalid(`${where} must be a list`)
    return value
  }

  text(value: unknown, where: string): string {
    if (typeof value !== 'string') throw this.invalid(`${where} must be text`)
    return value
  }

  flag(value: unknown, where: string): boolean | undefined {
    if (value === undefined || typeof value === 'boolean') return value
    throw this.invalid(`${where} must be true or false`)
  }

  /** An optional schema, whose references all lead somewhere. With none, any value is allowed. */
  schema(value: unknown, where: string): unknown {
    if (value === undefined) return true
    if (!isSchema(value)) throw this.invalid(`${where} must be a schema`)
    const pending: unknown[] = [value]
    for (const schema of pending) {
      if (!isPlainObject(schema) || this.#checkedSchemas.has(schema)) continue
      this.#checkedSchemas.add(schema)
      if (Array.isArray(schema.enum)) this.#enumValueCount += schema.enum.length
      if ('$dynamicRef' in schema) throw new UnreadableFile(`${this.name} has a $dynamicRef. Use $ref.`)
      for (const subschema of subschemasOf(schema)) pending.push(subschema)
      if (schema.$ref === undefined) continue
      const target = this.target(this.text(schema.$ref, `a $ref in ${where}`))
      if (!isSchema(target)) throw this.invalid(`the reference ${schema.$ref} leads to no schema`)
      this.skipReferences(schema)
      pending.push(target)
    }
    return value
  }

  /** What a `$ref` leads to. */
  target(ref: string): unknown {
    const target = this.findTarget(ref)
    if (target !== undefined) return target
    if (ref.startsWith('#')) throw this.invalid(`the reference ${ref} leads nowhere`)
    throw new UnreadableFile(`${this.name} refers to ${ref}, outside itself. Bundle it into one file first.`)
  }

  /** As `target`, but gives nothing for a reference that leads nowhere. */
  findTarget(ref: string): unknown {
    if (!this.#targets.has(ref)) this.#targets.set(ref, followPointer(this.root, ref))
    return this.#targets.get(ref)
  }

  /** The schema at the end of a chain of `$ref`s that have only annotations beside them. */
  skipReferences(schema: unknown): unknown {
    if (!isOnlyReference(schema)) return schema
    const chain = new Set<object>()
    let end: unknown = schema
    while (isOnlyReference(end) && this.findTarget(end.$ref) !== undefined) {
      if (chain.has(end)) throw this.invalid(`the reference ${end.$ref} leads back to itself`)
      chain.add(end)
      end = this.#chainEnds.get(end) ?? this.findTarget(end.$ref)
    }
    for (const link of chain) this.#chainEnds.set(link, end)
    return end
  }

  /** A hash of a value, and of all that its references lead to. */
  fingerprint(value: unknown): string {
    const texts = new Set([canonicalJson(value)])
    for (const text of texts) {
      for (const [, ref] of text.matchAll(/"\$ref":"(#[^"\\]*)"/g))
        texts.add(canonicalJson(this.findTarget(ref!)))
    }
    return hash('sha256', [...texts].join())
  }
}

function isSchema(value: unknown): boolean {
  return typeof value === 'boolean' || isPlainObject(value)
}

function rootOf(content: unknown, name: string): JsonObject {
  const root = isPlainObject(content) ? content : {}
  const version = root.openapi ?? root.swagger
  if (version === undefined)
    throw new UnreadableFile(`${name} is not an OpenAPI document: it has no "openapi" field.`)
  if (typeof version === 'string' && /^3\.1\.\d+(-.+)?$/.test(version)) return root
  throw new UnreadableFile(
    `${name} says that it is OpenAPI ${JSON.stringify(version)}. Only OpenAPI 3.1, such as "3.1.0", can be compared.`,
  )
}

function followPointer(root: JsonObject, ref: string): unknown {
  if (!ref.startsWith('#/')) return undefined
  let value: unknown = root
  for (const step of percentDecoded(ref).split('/').slice(1)) {
    if (typeof value !== 'object' || value === null) return undefined
    value = ownValue(value, step.replaceAll('~1', '/').replaceAll('~0', '~'))
  }
  return value
}

/** A `%` that begins no escape stands for itself. */
function percentDecoded(ref: string): string {
  try {
    return decodeURIComponent(ref)
  } catch {
    return ref
  }
}
