import { UnreachableValue } from '../../../diagnostics/errors.js'
import type { Place, ShapeBuilder } from '../shape-builder.js'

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

/** Says that a request is only checked against a schema's type. */
export function reportUnreached(
  builder: ShapeBuilder,
  name: string,
  id: string | undefined,
  place: Place,
): void {
  const entry = id ? builder.manifest.values[id] : undefined
  const fix =
    entry && !entry.export
      ? `Export ${entry.name} from the top level of ${entry.file}.`
      : 'Keep it in an exported constant, in a module that can be imported, and name that constant in the type.'
  const problem = `the schema ${name} cannot be found at run time, so its rules, defaults and transforms do not apply. Only its type is checked.`
  // Named by its declaration, it is reported once for all its uses.
  const declared = entry && { at: `${entry.file}:${entry.line}`, member: entry.name }
  builder.report([{ code: 'UNREAD_RULE', only: 'input', problem, fix }], declared ?? place)
}
