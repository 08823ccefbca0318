import { UnsupportedType } from '../../diagnostics/errors.js'
import type { FieldNode } from '../../manifest/type-node.js'
import type { Field, Shape } from '../shape/shape.js'
import { flatMembers, isNullable } from '../shape/union.js'
import type { FieldSource } from './field-source.js'

/** A response may lack an optional field, a getter that only a plain object has, a brand and a relation. */
export function whenAbsentFromResponse(node: FieldNode): Field['absent'] {
  const isLeftToOrm = node.inResponse?.optional || node.inResponse?.relation
  const mayBeMissing = node.optional || node.copied || node.phantom || isLeftToOrm
  return mayBeMissing ? 'omit' : 'required'
}

/** What a field becomes when a request lacks it. `place` is for the error of a default that cannot be computed. */
export function whenAbsentFromRequest(
  node: FieldNode,
  shape: Shape,
  place: string,
  source?: FieldSource,
): Field['absent'] {
  // `limit = 20`
  if (typeof node.default === 'object') return node.default
  // `createdAt = new Date()`, or any class field in a declaration file
  if (node.default) return computedDefault(node, shape, place, source)
  // `z.string().default('guest')`
  if (!node.optional && hasLibraryDefault(shape)) return { value: shape.notes!.default }
  return withoutDefault(node, shape)
}

function hasLibraryDefault(shape: Shape): boolean {
  if (shape.notes?.default === undefined) return false
  return flatMembers(shape).every(({ library }) => library)
}

/** `name?: string` stays missing, `name: string | null` becomes null, and `name: string` is required. */
function withoutDefault(node: FieldNode, shape: Shape): Field['absent'] {
  if (node.optional) return 'omit'
  return isNullable(shape) ? 'null' : 'required'
}

/** A default that is no constant is read from a new instance of the field's class. */
function computedDefault(
  node: FieldNode,
  shape: Shape,
  place: string,
  source?: FieldSource,
): Field['absent'] {
  if (!source) return 'omit'
  // A parameter computes its own default when it is passed undefined.
  if (source.position.parameter !== undefined) return 'omit'

  // A declaration file does not show initializers, so only an instance can tell whether the field has one.
  const mayLackInitializer = node.default === 'probe'
  if (source.bare) {
    if (mayLackInitializer) return withoutDefault(node, shape)
    const fix = 'Give its parameters defaults, or make this default a constant.'
    throw new UnsupportedType(place, `its default is computed by a constructor that needs arguments. ${fix}`)
  }
  const Owner = source.owner as new () => Record<string, unknown>
  const compute = (): unknown => new Owner()[node.name]
  if (mayLackInitializer && compute() === undefined) return withoutDefault(node, shape)
  // The value that one instance has may be a date or a random id, so it is never taken for a constant.
  return { compute }
}
