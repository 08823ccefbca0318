import { leadsToTest } from '../../graph/leads-to-test.js'
import { onceForEach } from '../../graph/once-for-each.js'
import type { TypeNode, TypeWarning } from '../../manifest/type-node.js'
import { unreadableTypeError } from '../../manifest/unreadable-type-error.js'
import { childrenOf, needsClass, nodesIn } from './needed-values.js'
import type { Place } from './place.js'
import type { ShapeBuilder } from './shape-builder.js'

/**
 * Warns if a `lenient` type cannot be built, and returns whether that is so. The caller then does without the type.
 * For any other type it returns false, and building it throws the error that stops start-up.
 */
export function reportIfUnbuildable(builder: ShapeBuilder, node: TypeNode, place: Place): boolean {
  if (!node.lenient || !unbuildableTestOf(builder)(node)) return false
  const parts = nodesIn([node], builder.manifest, builder.direction)
  const reason = parts.map((part) => whyUnbuildable(builder, part)).find(Boolean)!
  builder.report([unbuildableTypeWarning(reason)], place)
  return true
}

const unbuildableTestOf = onceForEach((builder: ShapeBuilder) =>
  leadsToTest((node: TypeNode) => ({
    passes: whyUnbuildable(builder, node) !== undefined,
    successors: childrenOf(node, builder.manifest, builder.direction),
  })),
)

export function unbuildableTypeWarning(reason: string): TypeWarning {
  return { code: 'INEXACT_TYPE', problem: 'no value of it is taken or sent, since', fix: reason }
}

/** The message of the error that an unreadable type would give, without the place before it. */
export function unreadableReasonText(node: TypeNode & { kind: 'problem' }): string {
  return unreadableTypeError(node, '').message.slice(': '.length)
}

/** A node cannot be built if its type could not be read, or if it needs a class that cannot be imported. */
function whyUnbuildable(builder: ShapeBuilder, node: TypeNode): string | undefined {
  if (node.kind === 'problem') return unreadableReasonText(node)
  if (node.kind !== 'object' || !node.class) return undefined
  // A value class, such as `Decimal`, comes from the `scalars` option.
  if (node.text) return undefined
  if (!needsClass(node.class, builder.direction, builder.manifest)) return undefined
  const reason = builder.whyNotLoaded(node.class)
  if (reason === undefined) return undefined
  return `it needs ${builder.manifest.values[node.class]!.name}, but ${reason}`
}
