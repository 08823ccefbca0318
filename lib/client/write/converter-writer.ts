import {
  alternativesOf,
  type ClientComponent,
  type ClientType,
  hasOwnConverter,
  isFormatKind,
  type Literal,
  type ObjectType,
  partsOf,
  reachableFrom,
} from '../read/client-type.js'
import { ComponentConstants } from './component-constants.js'
import type { Helpers } from './helpers.js'
import type { Names } from './names.js'
import { formatHelpers, ShapeWriter } from './shape-writer.js'
import { arrayLiteral, call, key, literal, objectLiteral } from './syntax.js'

/** Writes the `Converter`s of `runtime/converters.ts`, for the types that hold a date, a bigint or bytes. */
export class ConverterWriter {
  readonly #converted: Set<ClientType>
  readonly #constants: ComponentConstants
  readonly #shapes: ShapeWriter

  constructor(
    components: ClientComponent[],
    names: Names,
    private readonly helpers: Helpers,
  ) {
    this.#converted = holdersOfFormats(components.map(({ type }) => type))
    this.#shapes = new ShapeWriter(names, helpers)
    this.#constants = new ComponentConstants(names, 'Converter', ({ type }) => ({
      type: helpers.use('Converter'),
      value: this.#write(type),
    }))
  }

  /** Nothing if values of the type are the same in JSON. */
  write(type: ClientType): string | undefined {
    return this.#isConverted(type) ? this.#write(type) : undefined
  }

  /** The constants that the written converters use. */
  declarations(): string[] {
    const converters = this.#constants.declarations()
    return [...this.#shapes.constants.declarations(), ...converters]
  }

  #isConverted(type: ClientType): boolean {
    if (type.kind === 'reference') return this.#converted.has(type.component.type)
    return hasOwnConverter(type) || partsOf(type).some((part) => this.#isConverted(part))
  }

  #write(type: ClientType): string {
    if (!this.#isConverted(type)) return this.helpers.use('unconverted')
    switch (type.kind) {
      case 'reference': {
        const { name, isDeclared } = this.#constants.of(type.component)
        return isDeclared ? name : this.#call('declaredLater', `() => ${name}`)
      }
      case 'union':
        return this.#union(type.members)
      case 'intersection': {
        const parts = type.members.flatMap((member) => this.write(member) ?? [])
        return parts.length === 1 ? parts[0]! : this.#call('intersectionOf', ...parts)
      }
      case 'array': {
        const first = type.first.length > 0 ? [arrayLiteral(type.first.map((item) => this.#write(item)))] : []
        return this.#call('arrayOf', this.#write(type.items), ...first)
      }
      case 'object':
        return this.#object(type)
      case 'number':
        return this.helpers.use('asSafeInteger')
      default:
        return this.helpers.use(formatHelpers[type.kind as keyof typeof formatHelpers])
    }
  }

  #object({ fields, others }: ObjectType): string {
    const forOthers = others && this.write(others)
    const listed = fields.filter(({ type }) => forOthers || this.#isConverted(type))
    const byName = objectLiteral(listed.map(({ name, type }) => `${key(name)}: ${this.#write(type)}`))
    return this.#call('objectOf', byName, ...(forOthers ? [forOthers] : []))
  }

  #union(all: ClientType[]): string {
    // A converter leaves values of other JSON types alone, so `Date | number | null` needs no choice.
    const converted = all.filter((member) => this.#isConverted(member))
    const contested = new Set(converted.flatMap(jsonTypesOf))
    const members = all.filter(
      (member) => converted.includes(member) || jsonTypesOf(member).some((name) => contested.has(name)),
    )
    if (members.length === 1) return this.#write(members[0]!)

    const tag = findTag(members)
    if (tag) {
      const pairs = converted.flatMap((member) =>
        tagValuesOf(member, tag).map((value) => arrayLiteral([literal(value), this.#write(member)])),
      )
      return this.#call('taggedBy', literal(tag), arrayLiteral(pairs))
    }
    const pairs = members.map((member) => arrayLiteral([this.#shapes.write(member), this.#write(member)]))
    return this.#call('closestOf', ...pairs)
  }

  #call(helper: string, ...args: string[]): string {
    return call(this.helpers.use(helper), ...args)
  }
}

/** Those of the types and their parts that hold a date, a bigint or bytes, at any depth. */
function holdersOfFormats(types: ClientType[]): Set<ClientType> {
  const all = [...reachableFrom(types)]
  const holdersOf = new Map(all.map((type) => [type, [] as ClientType[]]))
  for (const type of all) {
    for (const part of partsOf(type)) holdersOf.get(part)!.push(type)
  }
  const found = new Set(all.filter(hasOwnConverter))
  for (const type of found) {
    for (const holder of holdersOf.get(type)!) found.add(holder)
  }
  return found
}

function jsonTypesOf(type: ClientType): string[] {
  return alternativesOf(type).flatMap((each) => {
    if (each.kind === 'literal') return each.value === null ? [] : [typeof each.value]
    if (each.kind === 'unknown' || each.kind === 'intersection') return ['string', 'array', 'object']
    return isFormatKind(each.kind) ? ['string'] : [each.kind]
  })
}

/** A field whose literal values tell all the members apart. */
function findTag(members: ClientType[]): string | undefined {
  const [first] = alternativesOf(members[0]!)
  const names = first?.kind === 'object' ? first.fields.map(({ name }) => name) : []
  return names.find((name) => {
    const values = members.map((member) => tagValuesOf(member, name))
    return values.every(({ length }) => length > 0) && new Set(values.flat()).size === values.flat().length
  })
}

/** Empty unless every value of the member has one of these in the field `tag`. */
function tagValuesOf(member: ClientType, tag: string): Literal[] {
  const types = alternativesOf(member).flatMap((each) => {
    const field = each.kind === 'object' ? each.fields.find(({ name }) => name === tag) : undefined
    return field?.isRequired ? alternativesOf(field.type) : [undefined]
  })
  return types.every((type) => type?.kind === 'literal') ? types.map(({ value }) => value) : []
}
