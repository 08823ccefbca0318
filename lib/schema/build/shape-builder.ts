import { UnreachableValue } from '../../diagnostics/errors.js'
import type { Catalog, Loaded } from '../../manifest/catalog.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { ModelNode, ObjectNode, TypeNode, TypeWarning } from '../../manifest/type-node.js'
import { unreadableTypeError } from '../../manifest/unreadable-type-error.js'
import type { Settings } from '../../options/settings.js'
import { keywordRule } from '../../rules/built-in.js'
import type { Rule } from '../../rules/rule.js'
import { flagsShape } from '../shape/flags-shape.js'
import type { Direction, Field, Identity, ObjectShape, Shape } from '../shape/shape.js'
import { jsonTypes } from '../shape/union.js'
import { withRules } from './apply-rule.js'
import { refusing, withholdingAt } from './broken-types.js'
import { buildModel } from './build-model.js'
import { buildObject } from './build-object.js'
import { withInheritedTypeRules } from './inherited-rules.js'
import { reportIfUnbuildable } from './lenient-types.js'
import { buildStandard } from './libraries/build-standard.js'
import { buildTypeBox } from './libraries/build-typebox.js'
import { buildValueClass } from './libraries/build-value-class.js'
import { membersOf } from './members-of.js'
import { differsByDirectionTest, isSentByToJson, neededValues } from './needed-values.js'
import { type Place, placeText, warningsOf } from './place.js'
import { tagNotes, tagRules } from './read-tags.js'
import { tagWarnings } from './tag-warnings.js'
import { UnfinishedShapes } from './unfinished-shapes.js'
import { withoutWriteOnlyKeys } from './field-access.js'

/** An object's fields wait in a queue anyway. This bounds a chain of named lists, records and unions. */
const maxNamedDepth = 50

/**
 * Joins the types of a manifest with their classes and attributes, for one direction.
 *
 * @example
 * await builder.prepare([node])
 * const shape = builder.build(node, { at: 'controllers/user.ts:12', member: 'UserController.createAction(body)' })
 */
export class ShapeBuilder {
  readonly manifest: Manifest
  readonly rejectsUnknownFields: boolean
  /** The classes and schemas that `prepare` has tried to import, by value id. */
  readonly #values = new Map<string, Loaded>()
  /** The shapes of named types, by type id. */
  readonly #namedShapes = new Map<string, Shape>()
  /**
   * Each gives an object its fields.
   * They run last, so that a field's rule never meets a recursive type that is half built.
   */
  readonly #pendingFields: (() => void)[] = []
  readonly #unfinished = new UnfinishedShapes()
  readonly #differsByDirection: (node: TypeNode) => boolean
  /** How many calls of `build` are under way. */
  #depth = 0
  /** How many named types are being built, each inside the one before. */
  #namedDepth = 0
  /** Each builds a named type that was met too deep in the call stack. */
  readonly #postponed: (() => void)[] = []

  constructor(
    readonly catalog: Catalog,
    readonly direction: Direction,
    readonly settings: Settings,
  ) {
    this.rejectsUnknownFields = direction === 'input' && settings.unknownFields === 'reject'
    this.manifest = catalog.manifest
    this.#differsByDirection = differsByDirectionTest(this.manifest)
  }

  /** Imports the classes and schemas that these types need. `build` cannot, since it is synchronous. */
  async prepare(nodes: TypeNode[]): Promise<void> {
    const ids = new Set(neededValues(nodes, this.direction, this.manifest))
    await Promise.all([...ids].map(async (id) => this.#values.set(id, await this.catalog.load(id))))
  }

  /** The class or schema behind a value id. If it could not be imported, start-up stops. */
  value<Value>(id: string, place: Place): Value {
    const loaded = this.#values.get(id)!
    if ('value' in loaded) return loaded.value as Value
    throw new UnreachableValue(placeText(place), this.manifest.values[id]!.name, loaded.reason)
  }

  /** The class or schema behind a value id, if `prepare` has imported it. */
  valueIfLoaded<Value>(id: string | undefined): Value | undefined {
    const loaded = this.#values.get(id!)
    if (!loaded || !('value' in loaded)) return undefined
    return loaded.value as Value
  }

  /** Why `prepare` failed to import a value, if it tried and failed. */
  whyNotLoaded(id: string | undefined): string | undefined {
    const loaded = this.#values.get(id!)
    if (!loaded || 'value' in loaded) return undefined
    return loaded.reason
  }

  build(node: TypeNode, place: Place): Shape {
    const namedDepth = this.#namedDepth
    this.#depth++
    try {
      const shape = this.#buildWithRules(node, node.newlyRead ? { ...place, isNewlyRead: true } : place)
      const isOutermost = this.#depth === 1
      if (isOutermost) this.#fillObjects()
      return shape
    } catch (error) {
      // The caller may turn the error into a warning and go on, so no half-built shape must stay.
      this.#pendingFields.length = 0
      this.#postponed.length = 0
      this.#namedShapes.clear()
      throw error
    } finally {
      this.#depth--
      this.#namedDepth = namedDepth
    }
  }

  /** Gives those of a type's warnings that concern this direction. */
  report(typeWarnings: TypeWarning[] | undefined, place: Place): void {
    if (!typeWarnings) return
    for (const warning of warningsOf(typeWarnings, this.direction, place)) this.settings.warn(warning)
  }

  /** An object that has no fields yet. `makeFields` is called just before the outermost `build` returns. */
  object(makeFields: () => Field[]): ObjectShape {
    const shape: ObjectShape = { kind: 'object', fields: [] }
    if (this.rejectsUnknownFields) shape.closed = true
    this.#pendingFields.push(() => shape.fields.push(...makeFields()))
    return shape
  }

  /** Building one object's fields may add further objects to the queue. */
  #fillObjects(): void {
    for (const fill of this.#pendingFields) fill()
    this.#pendingFields.length = 0
  }

  #buildWithRules(node: TypeNode, place: Place): Shape {
    if (reportIfUnbuildable(this, node, place)) return { kind: 'never' }
    this.report(node.doubts, place)
    const structure = this.#buildUnlessBroken(node, place)
    if (!node.doc && !node.loans) return structure
    return this.#unfinished.derive(structure, () => this.#addRules(structure, node, place))
  }

  #buildUnlessBroken(node: TypeNode, place: Place): Shape {
    if (!node.broken && !place.withholding) return this.#buildStructure(node, place)
    if (this.direction === 'input') {
      const structure = this.#buildStructure(node, place)
      return this.#unfinished.derive(structure, () => refusing(structure))
    }
    if (node.kind === 'unknown') return { kind: 'never' }
    return this.#buildStructure(node, { ...place, withholding: withholdingAt(node, place, this.manifest) })
  }

  /** Adds the rules that the type inherits, and then those of its own docblock, such as an alias has. */
  #addRules(structure: Shape, node: TypeNode, place: Place): Shape {
    const withInherited = withInheritedTypeRules(this, structure, node.loans, place)
    if (!node.doc) return withInherited
    this.report(tagWarnings(node.doc, jsonTypes(structure)), place)
    const where = placeText(place)
    const shape = withRules(withInherited, tagRules(node.doc, where), where)
    return { ...shape, notes: { ...shape.notes, ...tagNotes(node.doc, shape) } }
  }

  /** The shape for each kind of node. A new kind that holds other nodes, as an array does, needs a case here. */
  #buildStructure(node: TypeNode, place: Place): Shape {
    switch (node.kind) {
      case 'string':
        if (!node.pattern) return { kind: 'string' }
        return templateShape(keywordRule('pattern', node.pattern)!)
      case 'unknown':
        if (node.notNull && this.direction === 'input') return anyJsonButNull()
        return { kind: 'unknown' }
      case 'enum':
        if (node.flags) return flagsShape(node)
        if (!node.labels) return { kind: 'enum', values: node.values }
        return { kind: 'enum', values: node.values, labels: node.labels }
      case 'array':
        if (node.collection) return { kind: 'array', items: this.build(node.items, place), collection: true }
        return { kind: 'array', items: this.build(node.items, place) }
      case 'tuple':
        return {
          kind: 'tuple',
          items: node.items.map((item) => this.build(item, place)),
          required: node.required,
          rest: node.rest && this.build(node.rest, place),
        }
      case 'union':
        return this.#buildUnion(membersOf(node, this.direction, this.manifest), place)
      case 'object':
      case 'model':
        return this.#buildObjectOrModel(node, place)
      case 'ref':
        return this.#namedShapes.get(shapeKey(node.id, place)) ?? this.#buildNamed(node.id, place)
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

  #buildUnion(nodes: TypeNode[], place: Place): Shape {
    const members = nodes.map((node) => this.build(node, place))
    if (members.length === 0) return { kind: 'never' }
    if (members.length === 1) return members[0]!
    return { kind: 'union', members }
  }

  #buildObjectOrModel(node: ObjectNode | ModelNode, place: Place): Shape {
    if (isSentByToJson(node, this.direction)) return this.#buildToJson(node, place)
    if (node.kind === 'model') return buildModel(this, node, place)
    if (!node.text) return buildObject(this, node, place)
    return buildValueClass(this, node, place) ?? buildObject(this, node, place)
  }

  #buildToJson(node: ObjectNode | ModelNode, place: Place): Shape {
    const result = this.build(withoutWriteOnlyKeys(node, this.manifest), place)
    // A document, such as Mongoose's, is a plain object already if the `toJSON()` of its parent has been called.
    // The serializer calls the method of any object that has one, so the result alone describes both.
    const isDocument = node.kind === 'object' && node.document
    return isDocument ? result : { kind: 'toJSON', result }
  }

  #buildNamed(id: string, place: Place): Shape {
    // A recursive type finds this placeholder while it is being built.
    const placeholder = this.#unfinished.open()
    this.#namedShapes.set(shapeKey(id, place), placeholder)
    const define = (): void => this.#define(placeholder, id, place)
    if (this.#namedDepth < maxNamedDepth) define()
    else this.#postponed.push(define)
    if (this.#namedDepth === 0) this.#definePostponed()
    return placeholder
  }

  #define(placeholder: Shape, id: string, place: Place): void {
    const { name, type } = this.manifest.types[id]!
    const identity = this.#identityOf(id, place)
    this.#namedDepth++
    const built = this.build(type, { ...place, type: name })
    this.#namedDepth--

    this.#unfinished.finish(placeholder, built, () => {
      const isLibrarySchema = type.kind === 'schema' || type.kind === 'standard'
      // A recursive schema has a name already, by which its parts refer to it.
      if (isLibrarySchema && built.identity) return { ...built }
      return { ...built, identity }
    })
  }

  #definePostponed(): void {
    while (this.#postponed.length > 0) this.#postponed.pop()!()
  }

  #identityOf(id: string, place: Place): Identity {
    const { name, file, type } = this.manifest.types[id]!
    const { direction } = this
    if (place.withholding) return { key: shapeKey(id, place), name: `${name}Reduced`, file, direction }
    const needsOwnName = direction === 'input' && this.#differsByDirection(type)
    if (needsOwnName) return { key: `${id} input`, name: `${name}Input`, file, direction }
    return { key: id, name, file, direction }
  }
}

/** A named type has a second shape where a response withholds some of it. */
function shapeKey(id: string, { withholding }: Place): string {
  return withholding ? `${id} ${withholding}` : id
}

function templateShape(template: Rule): Shape {
  return { kind: 'string', rules: [template], template }
}

/** The shape of a type such as `NonNullable<unknown>`. */
function anyJsonButNull(): Shape {
  const any: Shape = { kind: 'unknown' }
  const members: Shape[] = [
    { kind: 'string' },
    { kind: 'number' },
    { kind: 'boolean' },
    { kind: 'array', items: any },
    { kind: 'object', fields: [], rest: any },
  ]
  return { kind: 'union', members }
}
