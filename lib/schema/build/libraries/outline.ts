import type { Manifest } from '../../../manifest/manifest.js'
import type { FieldNode, TypeNode } from '../../../manifest/type-node.js'
import { publishedRule } from '../../foreign/with-keywords.js'
import { isRecursive } from '../../shape/reachable.js'
import type { Direction, Field, Shape } from '../../shape/shape.js'
import { withRules } from '../apply-rule.js'
import { tagNotes, tagRules } from '../read-tags.js'

export interface Outline {
  shape: Shape
  /** Nothing of the type was left out: it has no class, model or docblock tag. */
  isWhole: boolean
}

/**
 * The outline of a type that a schema library answers for. Unlike the builder, it needs no class and refuses
 * nothing: what has no JSON form is `unknown`.
 */
export function outlineOf(root: TypeNode, manifest: Manifest, direction: Direction, place: string): Outline {
  const named = new Map<string, Shape>()
  const unfilled: (() => void)[] = []
  let isWhole = true

  function field({ name, type, optional, doc, models }: FieldNode): Field[] {
    if (doc?.tags ?? models) isWhole = false
    if (direction === 'input' && doc?.tags?.some(([tag]) => tag === 'readOnly')) return []
    const shape = withRules(visit(type), tagRules(doc, place), place)
    return [{ name, shape, absent: optional ? 'omit' : 'required', notes: tagNotes(doc, shape) }]
  }

  function visit(node: TypeNode): Shape {
    if (node.doubts ?? node.doc?.tags) isWhole = false
    switch (node.kind) {
      case 'string':
        return {
          kind: 'string',
          ...(node.pattern && { published: [publishedRule({ pattern: node.pattern })] }),
        }
      case 'enum':
        return { kind: 'enum', values: node.values }
      case 'array':
        return { kind: 'array', items: visit(node.items) }
      case 'tuple':
        return {
          kind: 'tuple',
          items: node.items.map(visit),
          required: node.required,
          rest: node.rest && visit(node.rest),
        }
      case 'union':
        return { kind: 'union', members: node.members.map(visit) }
      case 'ref':
        return named.get(node.id) ?? define(node.id)
      case 'standard':
      case 'schema':
        return node.type ? visit(node.type) : unknown()
      case 'object': {
        if (node.class ?? node.json) return unknown()
        const fields: Field[] = []
        unfilled.push(() => fields.push(...node.fields.flatMap(field)))
        return { kind: 'object', fields, rest: node.rest && visit(node.rest), keyPattern: node.keyPattern }
      }
      case 'model':
      case 'problem':
        return unknown()
      default:
        return { kind: node.kind }
    }
  }

  function unknown(): Shape {
    isWhole = false
    return { kind: 'unknown' }
  }

  function define(id: string): Shape {
    const shape: Shape = { kind: 'unknown' }
    named.set(id, shape)
    return Object.assign(shape, visit(manifest.types[id]!.type))
  }

  const shape = visit(root)
  for (const fill of unfilled) fill()
  for (const [id, each] of named) {
    const { name, file } = manifest.types[id]!
    if (isRecursive(each)) each.identity = { key: `${id} outline`, name, file, direction }
  }
  return { shape, isWhole }
}
