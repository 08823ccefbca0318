import { UnreachableValue } from '../../../diagnostics/errors.js'
import type { Warning } from '../../../diagnostics/warnings.js'
import type { Manifest } from '../../../manifest/manifest.js'
import type { SchemaNode, StandardNode, TypeNode } from '../../../manifest/type-node.js'
import { type Place, placeText } from '../place.js'
import type { ShapeBuilder } from '../shape-builder.js'

export function valueAt(root: unknown, path: string[] = []): unknown {
  return path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], root)
}

/** The value behind an id, or nothing if it is out of reach. */
export function findValue(builder: ShapeBuilder, id: string | undefined, place: Place): unknown {
  try {
    return id && builder.value(id, place)
  } catch (error) {
    if (error instanceof UnreachableValue) return undefined
    throw error
  }
}

type Named = SchemaNode | StandardNode

/** Says that a request is only checked against a schema's type. Placed at the schema, it is one for all its uses. */
export function unreachedWarning(node: Named, { values }: Manifest, use: Place): Warning {
  const entry = node.value ? values[node.value] : undefined
  const name = node.kind === 'standard' ? node.name : [entry!.name, ...(node.path ?? [])].join('.')
  return {
    code: 'UNREAD_RULE',
    place: placeText(entry ? { at: `${entry.file}:${entry.line}`, member: entry.name } : use),
    problem: `the schema ${name} cannot be found at run time, so its rules, defaults and transforms do not apply. Only its type is checked.`,
    fix:
      entry && !entry.export
        ? `Export ${entry.name} from the top level of ${entry.file}.`
        : 'Keep it in an exported constant, in a module that can be imported, and name that constant in the type.',
  }
}

/** Whether the manifest alone shows that start-up will give that warning. */
export function isOutOfReach(node: TypeNode, { values }: Manifest): node is Named {
  if (node.kind !== 'standard' && node.kind !== 'schema') return false
  return node.type !== undefined && !(node.value && values[node.value]!.export)
}

export function reportUnreached(builder: ShapeBuilder, node: Named, place: Place): void {
  if (builder.direction === 'input') builder.settings.warn(unreachedWarning(node, builder.manifest, place))
}
