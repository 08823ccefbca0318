import { UnreachableValue } from '../../diagnostics/errors.js'
import { unreadableTypeError } from '../../manifest/unreadable-type-error.js'
import type { Catalog, Loaded } from '../../manifest/catalog.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { TypeWarning, TypeNode } from '../../manifest/type-node.js'
import type { Settings } from '../../options/settings.js'
import { keywordRule } from '../../rules/built-in.js'
import type { Direction, Field, Identity, ObjectShape, Shape } from '../shape/shape.js'
import { jsonTypes } from '../shape/union.js'
import { withRules } from './apply-rule.js'
import { withInheritedTypeRules } from './inherited-rules.js'
import { buildModel } from './build-model.js'
import { buildObject } from './build-object.js'
import { buildStandard } from './libraries/build-standard.js'
import { buildTypeBox } from './libraries/build-typebox.js'
import { buildValueClass } from './libraries/build-value-class.js'
import { reportIfUnbuildable } from './lenient-types.js'
import { membersOf } from './members-of.js'
import { differsByDirection, neededValues } from './needed-values.js'
import { type Place, placeText, warningsOf } from './place.js'
import { tagNotes, tagRules } from './read-tags.js'
import { tagWarnings } from './tag-warnings.js'
import { UnfinishedShapes } from './unfinished-shapes.js'

export { type Place, placeText }

/** Joins the types of a manifest with their classes and attributes, for one direction. */
export class ShapeBuilder {
  readonly manifest: Manifest
  readonly rejectsUnknownFields: boolean
  readonly #values = new Map<string, Loaded>()
  readonly #named = new Map<string, Shape>()
  /** Fields are filled in last, so that a rule never meets a recursive type that is half built. */
  readonly #unfilled: (() => void)[] = []
  readonly #unfinished = new UnfinishedShapes()
  #depth = 0

  constructor(
    readonly catalog: Catalog,
    readonly direction: Direction,
    readonly settings: Settings,
  ) {
    this.rejectsUnknownFields = direction === 'input' && settings.unknownFields === 'reject'
    this.manifest = catalog.manifest
  }

  /** Imports what building these types will need. */
  async prepare(nodes: TypeNode[]): Promise<void> {
    const ids = new Set(neededValues(nodes, this.direction, this.manifest))
    await Promise.all([...ids].map(async (id) => this.#values.set(id, await this.catalog.load(id))))
  }

  value<Value>(id: string, place: Place): Value {
    const loaded = this.#values.get(id)!
    if ('value' in loaded) return loaded.value as Value
    throw new UnreachableValue(placeText(place), this.manifest.values[id]!.name, loaded.reason)
  }

  /** For a value whose absence is only reported. */
  loaded(id: string): Loaded | undefined {
    return this.#values.get(id)
  }

  build(node: TypeNode, place: Place): Shape {
    this.#depth++
    try {
      const shape = this.#documented(node, place)
      if (this.#depth === 1) while (this.#unfilled.length > 0) this.#unfilled.shift()!()
      return shape
    } catch (error) {
      this.#unfilled.length = 0
      this.#named.clear()
      throw error
    } finally {
      this.#depth--
    }
  }

  /** Warns of the doubts that concern this direction. */
  report(doubts: TypeWarning[] | undefined, place: Place): void {
    if (!doubts) return
    for (const warning of warningsOf(doubts, this.direction, place)) this.settings.warn(warning)
  }

  /** An object whose fields come once the outermost `build` ends. */
  object(makeFields: () => Field[]): ObjectShape {
    const shape: ObjectShape = { kind: 'object', fields: [] }
    if (this.rejectsUnknownFields) shape.closed = true
    this.#unfilled.push(() => shape.fields.push(...makeFields()))
    return shape
  }

  #documented(node: TypeNode, place: Place): Shape {
    if (reportIfUnbuildable(this, node, place)) return { kind: 'never' }
    this.report(node.doubts, place)
    const plain = this.#plain(node, place)
    if (!node.doc && !node.loans) return plain
    return this.#unfinished.derive(plain, () => {
      const lent = withInheritedTypeRules(this, plain, node.loans, place)
      if (!node.doc) return lent
      this.report(tagWarnings(node.doc, jsonTypes(plain)), place)
      const shape = withRules(lent, tagRules(node.doc, placeText(place)), placeText(place))
      return { ...shape, notes: { ...shape.notes, ...tagNotes(node.doc, shape) } }
    })
  }

  #plain(node: TypeNode, place: Place): Shape {
    const build = (part: TypeNode): Shape => this.build(part, place)
    switch (node.kind) {
      case 'string':
        return node.pattern
          ? { kind: 'string', rules: [keywordRule('pattern', node.pattern)!] }
          : { kind: 'string' }
      case 'unknown':
        return node.notNull && this.direction === 'input' ? anyButNull() : { kind: 'unknown' }
      case 'enum':
        return { kind: 'enum', values: node.values, ...(node.labels && { labels: node.labels }) }
      case 'array':
        return { kind: 'array', items: build(node.items) }
      case 'tuple':
        return {
          kind: 'tuple',
          items: node.items.map(build),
          required: node.required,
          rest: node.rest && build(node.rest),
        }
      case 'union': {
        const members = membersOf(node, this.direction, this.manifest).map(build)
        return members.length > 1 ? { kind: 'union', members } : (members[0] ?? { kind: 'never' })
      }
      case 'object':
      case 'model':
        if (node.json && this.direction === 'output') {
          const result = build(node.json)
          if (node.kind === 'model' || !node.document) return { kind: 'toJSON', result }
          return this.#unfinished.derive(result, () => ({ ...result, encode: toPlain }))
        }
        return node.kind === 'model'
          ? buildModel(this, node, place)
          : ((node.text && buildValueClass(this, node, place)) ?? buildObject(this, node, place))
      case 'ref':
        return this.#named.get(node.id) ?? this.#define(node.id, place)
      case 'schema':
        return buildTypeBox(this, node, place)
      case 'standard':
        return buildStandard(this, node, place)
      case 'problem':
        throw unreadableTypeError(node, placeText({ ...place, at: node.at ?? place.at }))
      default:
        return { kind: node.kind }
    }
  }

  #define(id: string, place: Place): Shape {
    const { name, file, type } = this.manifest.types[id]!
    const isApart = this.direction === 'input' && differsByDirection(type, this.manifest)
    const identity: Identity = isApart
      ? { key: `${id} input`, name: `${name}Input`, file, direction: 'input' }
      : { key: id, name, file, direction: this.direction }
    const shape = this.#unfinished.open()
    this.#named.set(id, shape)
    const built = this.build(type, { ...place, type: name })
    // A recursive schema has named itself.
    const isSchema = type.kind === 'schema' || type.kind === 'standard'
    return this.#unfinished.finish(shape, built, () => ({
      ...built,
      identity: (isSchema && built.identity) || identity,
    }))
  }
}

function anyButNull(): Shape {
  const any: Shape = { kind: 'unknown' }
  const scalars = (['string', 'number', 'boolean'] as const).map((kind) => ({ kind }))
  return {
    kind: 'union',
    members: [...scalars, { kind: 'array', items: any }, { kind: 'object', fields: [], rest: any }],
  }
}

function toPlain(value: { toJSON?(): unknown } | null | undefined): unknown {
  return typeof value?.toJSON === 'function' ? value.toJSON() : value
}
