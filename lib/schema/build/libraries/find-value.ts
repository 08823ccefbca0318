import { UnreachableValue } from '../../../diagnostics/errors.js'
import type { Warning } from '../../../diagnostics/warnings.js'
import type { Manifest } from '../../../manifest/manifest.js'
import type { SchemaNode, StandardNode, TypeNode, ValueEntry } from '../../../manifest/type-node.js'
import { type Place, placeText } from '../place.js'
import type { ShapeBuilder } from '../shape-builder.js'

/** A type that names a schema of TypeBox or of another library. */
type LibrarySchemaNode = SchemaNode | StandardNode

/** What a path of properties leads to, such as `schemas.user.create`, or undefined. */
export function valueAt(root: unknown, path: string[] = []): unknown {
  let value = root
  for (const key of path) value = (value as Record<string, unknown> | undefined)?.[key]
  return value
}

/** The class or schema behind a value id, or undefined if it cannot be imported. */
export function findValue(builder: ShapeBuilder, id: string | undefined, place: Place): unknown {
  if (!id) return undefined
  try {
    return builder.value(id, place)
  } catch (error) {
    if (error instanceof UnreachableValue) return undefined
    throw error
  }
}

/** Warns that a schema was not found at run time. A response is not validated, so it loses nothing by that. */
export function reportUnreached(builder: ShapeBuilder, node: LibrarySchemaNode, place: Place): void {
  if (builder.direction === 'input') builder.settings.warn(unreachedWarning(node, builder.manifest, place))
}

/** Whether the manifest alone shows that a schema will not be found at run time, since it is not exported. */
export function isOutOfReach(node: TypeNode, { values }: Manifest): node is LibrarySchemaNode {
  if (node.kind !== 'standard' && node.kind !== 'schema') return false
  // Without a type to fall back on, it is an error and no warning.
  if (node.type === undefined) return false
  if (!node.value) return true
  return !values[node.value]!.export
}

/**
 * Says that a request is only checked against a schema's type.
 * Its place is the schema's, so many uses give one warning.
 */
export function unreachedWarning(node: LibrarySchemaNode, { values }: Manifest, use: Place): Warning {
  const entry = node.value ? values[node.value] : undefined
  const place = entry ? { at: `${entry.file}:${entry.line}`, member: entry.name } : use
  return {
    code: 'UNREAD_RULE',
    place: placeText(place),
    problem: `the schema ${schemaName(node, entry)} cannot be found at run time, so its rules, defaults and transforms do not apply. Only its type is checked.`,
    fix: howToReach(entry),
  }
}

function schemaName(node: LibrarySchemaNode, entry: ValueEntry | undefined): string {
  if (node.kind === 'standard') return node.name
  const { path = [] } = node
  return [entry!.name, ...path].join('.')
}

function howToReach(entry: ValueEntry | undefined): string {
  if (entry && !entry.export) return `Export ${entry.name} from the top level of ${entry.file}.`
  return 'Keep it in an exported constant, in a module that can be imported, and name that constant in the type.'
}
