import { ownValue } from '../document/json.js'
import { type Alternative, type FlatSchema, valuesOf } from './alternative.js'
import { isImpliedBy } from './contested-keys.js'
import { mayAllow } from './literals.js'
import { regexOf, type SchemaPart } from './schema-part.js'

/** What an object says of one key. */
export interface ObjectKey {
  schema: FlatSchema
  /** The object lists it by name. */
  isNamed: boolean
  /** The object provides for it, by name or as one of its other keys. No other key is sent, or read. */
  isDeclared: boolean
  /** As `isDeclared`, but false in a piece of the object that stands for its absence. */
  mayBePresent: boolean
  isRequired: boolean
}

/** Keys that an object takes without naming them: those of a pattern, or else all the rest. */
export interface OtherKeys {
  pattern?: string
  schema: FlatSchema
}

/** The keys of an alternative whose type is `object`. */
export class ObjectKeys {
  readonly names: string[]
  readonly required: Set<string>
  /** `{ type: 'object' }` says nothing of its keys, so it has any. `{ type: 'object', properties: {} }` has none. */
  readonly isFreeForm: boolean
  readonly #keys = new Map<string, ObjectKey>()

  constructor(readonly object: Alternative) {
    const declaring = object.parts.filter(({ declaresKeys }) => declaresKeys)
    const listed = declaring.flatMap(({ keywords }) => Object.keys(keywords.properties ?? {}))
    const cases = [...(object.cases ?? [])]
    const present = cases.filter(([, schema]) => !isEmpty(schema)).map(([name]) => name)
    this.required = new Set([...valuesOf(object, 'required').flat(), ...present])
    this.names = [...new Set([...listed, ...this.required])]
    this.isFreeForm = !declaring.some(speaksOfKeys)
  }

  /** Whether it refuses a key that it does not declare. */
  get isClosed(): boolean {
    return this.object.parts.some((part) => this.additionalSchema(part) === false)
  }

  key(name: string): ObjectKey {
    if (!this.#keys.has(name)) this.#keys.set(name, this.#readKey(name))
    return this.#keys.get(name)!
  }

  otherKeys(): OtherKeys[] {
    const { parts, reader } = this.object
    const declaring = parts.filter(({ declaresKeys }) => declaresKeys)
    const patterns = new Set(declaring.flatMap(patternsOf))
    const others: OtherKeys[] = [...patterns].map((pattern) => {
      const schemasIn = (some: SchemaPart[]): unknown[] =>
        some.flatMap((part) => this.#schemaForPattern(part, pattern) ?? [])
      const repeating = parts.filter(({ declaresKeys }) => !declaresKeys)
      return { pattern, schema: this.#readOnce(schemasIn(declaring), schemasIn(repeating)) }
    })
    if (this.isFreeForm || declaring.some(({ keywords }) => keywords.additionalProperties)) {
      const schemas = declaring.flatMap((part) => this.additionalSchema(part) ?? [])
      others.push({ schema: reader.read(...schemas) })
    }
    return others.filter(({ schema }) => !isEmpty(schema))
  }

  /** Clients ignore the fields that they do not know, so `additionalProperties: false` refuses none in a response. */
  additionalSchema({ keywords: { additionalProperties } }: SchemaPart): unknown {
    const isIgnored = additionalProperties === false && this.object.reader.direction === 'output'
    return isIgnored ? undefined : additionalProperties
  }

  #readKey(name: string): ObjectKey {
    const { parts, reader, cases } = this.object
    const own: unknown[] = []
    const repeated: unknown[] = []
    let isNamed = this.required.has(name)
    let isCovered = isNamed || this.isFreeForm
    for (const part of parts) {
      const ofPart = this.#schemasForName(part, name)
      if (!part.declaresKeys) {
        repeated.push(...ofPart)
        continue
      }
      own.push(...ofPart)
      isNamed ||= Object.hasOwn(part.keywords.properties ?? {}, name)
      isCovered ||= ofPart.length > 0
    }
    const whole = this.#readOnce(own, repeated)
    if (whole.isWithheld)
      return {
        schema: reader.read(),
        isNamed: false,
        isDeclared: false,
        mayBePresent: false,
        isRequired: false,
      }
    const schema = cases?.get(name) ?? whole
    const isDeclared = isCovered && !isEmpty(whole) && this.#mayHaveName(name)
    const mayBePresent = isDeclared && !isEmpty(schema)
    return { schema, isNamed, isDeclared, mayBePresent, isRequired: this.required.has(name) }
  }

  /** Two copies of one union would be read as every pair of their members, so a copy is left out. */
  #readOnce(own: unknown[], repeated: unknown[]): FlatSchema {
    const added = repeated.filter((schema) => !own.some((each) => isImpliedBy(schema, each)))
    return this.object.reader.read(...own, ...added)
  }

  #mayHaveName(name: string): boolean {
    const names = this.object.reader.read(...valuesOf(this.object, 'propertyNames'))
    return names.isTooLarge || names.alternatives.some((alternative) => mayAllow(alternative, name))
  }

  #schemasForName(part: SchemaPart, name: string): unknown[] {
    const { properties = {}, patternProperties = {} } = part.keywords
    const matching = patternsOf(part).filter((pattern) => regexOf(pattern)!.test(name))
    const schemas = matching.map((pattern) => patternProperties[pattern])
    if (Object.hasOwn(properties, name)) schemas.unshift(properties[name])
    if (schemas.length > 0) return schemas
    const additional = this.additionalSchema(part)
    return additional === undefined ? [] : [additional]
  }

  /** What surely applies to each key of a pattern. */
  #schemaForPattern(part: SchemaPart, pattern: string): unknown {
    const { patternProperties } = part.keywords
    return patternProperties ? ownValue(patternProperties, pattern) : this.additionalSchema(part)
  }
}

const known = new WeakMap<Alternative, ObjectKeys>()

export function keysOf(object: Alternative): ObjectKeys {
  if (!known.has(object)) known.set(object, new ObjectKeys(object))
  return known.get(object)!
}

export function patternsOf({ keywords }: SchemaPart): string[] {
  return Object.keys(keywords.patternProperties ?? {})
}

export function isEmpty({ alternatives, isTooLarge }: FlatSchema): boolean {
  return alternatives.length === 0 && !isTooLarge
}

/** Whether keywords that we do not evaluate, such as `then`, may declare more keys. */
export function mayDeclareMoreKeys({ parts }: Alternative): boolean {
  const names = parts.flatMap(({ opaque }) => opaque.map(({ name }) => name))
  return names.some((name) => ['if', 'dependentSchemas', 'unevaluatedProperties'].includes(name))
}

function speaksOfKeys({ keywords }: SchemaPart): boolean {
  return ['properties', 'patternProperties', 'additionalProperties'].some((name) => name in keywords)
}
