import { unreadableTypeError } from '../../manifest/unreadable-type-error.js'
import type { TypeWarning, TypeNode } from '../../manifest/type-node.js'
import { needsClass, nodesIn } from './needed-values.js'
import type { Place } from './place.js'
import type { ShapeBuilder } from './shape-builder.js'

/** Warns if a type that must not stop start-up cannot be built, and says so. */
export function reportIfUnbuildable(builder: ShapeBuilder, node: TypeNode, place: Place): boolean {
  if (!node.lenient) return false
  const fix = nodesIn([node], builder.manifest, builder.direction)
    .map((part) => obstacleOf(builder, part))
    .find(Boolean)
  if (fix) builder.report([unbuildableTypeWarning(fix)], place)
  return Boolean(fix)
}

export function unbuildableTypeWarning(reason: string): TypeWarning {
  return { code: 'INEXACT_TYPE', problem: 'no value of it is taken or sent, since', fix: reason }
}

export function unreadableReasonText(problem: TypeNode & { kind: 'problem' }): string {
  return unreadableTypeError(problem, '').message.slice(': '.length)
}

function obstacleOf(builder: ShapeBuilder, node: TypeNode): string | undefined {
  if (node.kind === 'problem') return unreadableReasonText(node)
  const id = node.kind === 'object' && !node.text ? node.class : undefined
  const loaded = id && needsClass(id, builder.direction, builder.manifest) ? builder.loaded(id) : undefined
  return loaded && 'reason' in loaded
    ? `it needs ${builder.manifest.values[id!]!.name}, but ${loaded.reason}`
    : undefined
}
