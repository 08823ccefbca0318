import type { Manifest } from '../../../manifest/manifest.js'
import type { FieldNode, ObjectNode, TypeNode } from '../../../manifest/type-node.js'
import { fromSchema } from '../../../rules/rule-tags.js'
import { publishedRule } from '../../foreign/with-keywords.js'
import { isRecursive } from '../../shape/reachable.js'
import type { Direction, Field, Shape } from '../../shape/shape.js'
import { withRules } from '../apply-rule.js'
import { tagNotes, tagRules } from '../read-tags.js'

/** The bare structure of a type whose values a schema library validates. */
export interface Outline {
  shape: Shape
  /**
   * The type is plain data: it has no class, model, docblock tag or warning, which only the
   * `ShapeBuilder` handles in full.
   */
  isComplete: boolean
}

/**
 * Unlike the `ShapeBuilder`, this imports no class and takes every type. A part that it cannot express, such as the
 * class that a `transform` returns, is `unknown`.
 */
export function outlineOf(root: TypeNode, manifest: Manifest, direction: Direction, place: string): Outline {
  return new OutlineBuilder(manifest, direction, place).build(root)
}

class OutlineBuilder {
  /** By type id. */
  readonly #namedShapes = new Map<string, Shape>()
  /**
   * Each gives an object its fields.
   * They run last, so that a field's rule never meets a recursive type that is half built.
   */
  readonly #pendingFields: (() => void)[] = []
  #isComplete = true

  constructor(
    readonly manifest: Manifest,
    readonly direction: Direction,
    readonly place: string,
  ) {}

  build(root: TypeNode): Outline {
    const shape = this.#shapeOf(root)
    for (const fill of this.#pendingFields) fill()
    this.#nameRecursiveShapes()
    return { shape, isComplete: this.#isComplete }
  }

  #shapeOf(node: TypeNode): Shape {
    if (node.doubts || node.doc?.tags) this.#isComplete = false
    switch (node.kind) {
      case 'string':
        if (!node.pattern) return { kind: 'string' }
        return { kind: 'string', published: [publishedRule({ pattern: node.pattern })] }
      case 'enum':
        return { kind: 'enum', values: node.values }
      case 'array':
        return { kind: 'array', items: this.#shapeOf(node.items) }
      case 'tuple':
        return {
          kind: 'tuple',
          items: node.items.map((item) => this.#shapeOf(item)),
          required: node.required,
          rest: node.rest && this.#shapeOf(node.rest),
        }
      case 'union':
        return { kind: 'union', members: node.members.map((member) => this.#shapeOf(member)) }
      case 'ref':
        return this.#namedShapes.get(node.id) ?? this.#namedShape(node.id)
      case 'standard':
      case 'schema':
        return node.type ? this.#shapeOf(node.type) : this.#unknown()
      case 'object':
        return this.#objectShape(node)
      case 'model':
      case 'problem':
        return this.#unknown()
      default:
        return { kind: node.kind }
    }
  }

  #objectShape(node: ObjectNode): Shape {
    if (node.class || node.json) return this.#unknown()
    const fields: Field[] = []
    this.#pendingFields.push(() => fields.push(...node.fields.flatMap((field) => this.#fieldOf(field))))
    const rest = node.rest && this.#shapeOf(node.rest)
    return { kind: 'object', fields, rest, keyPattern: node.keyPattern }
  }

  /** A list of the one field, or an empty list for a read-only field in a request. */
  #fieldOf({ name, type, optional, doc, models }: FieldNode): Field[] {
    const hasOwnTags = doc?.tags?.some(([, text]) => text !== fromSchema)
    if (hasOwnTags || models) this.#isComplete = false
    const isReadOnly = doc?.tags?.some(([tag]) => tag === 'readOnly')
    if (isReadOnly && this.direction === 'input') return []
    const shape = withRules(this.#shapeOf(type), tagRules(doc, this.place), this.place)
    return [{ name, shape, absent: optional ? 'omit' : 'required', notes: tagNotes(doc, shape) }]
  }

  #unknown(): Shape {
    this.#isComplete = false
    return { kind: 'unknown' }
  }

  #namedShape(id: string): Shape {
    // A recursive type finds this placeholder while it is being built.
    const placeholder: Shape = { kind: 'unknown' }
    this.#namedShapes.set(id, placeholder)
    return Object.assign(placeholder, this.#shapeOf(this.manifest.types[id]!.type))
  }

  /** The document can only show a recursive shape as a component, which needs a name. */
  #nameRecursiveShapes(): void {
    for (const [id, shape] of this.#namedShapes) {
      if (!isRecursive(shape)) continue
      const { name, file } = this.manifest.types[id]!
      shape.identity = { key: `${id} outline`, name, file, direction: this.direction }
    }
  }
}
