import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../checker/reflector.js'
import {
  argumentsOf,
  codeOf,
  itemsOf,
  literalOf,
  memberOf,
  partOf,
  simplify,
  type StaticValue,
} from './static-value.js'

/** Only the schemas of Standard Schema and of TypeBox have one of these members. */
const schemaMembers = ['~standard', '~kind', 'static']

/**
 * True for the `password` of `z.object({ password: z.string().meta({ writeOnly: true }) })`, and of its like in other
 * libraries. An inferred type no longer names its schema, but its fields are still declared there.
 */
export function isWriteOnlyInSchema(reflector: Reflector, declaration: Node): boolean {
  const isEntry = is.isPropertyAssignment(declaration) || is.isShorthandPropertyAssignment(declaration)
  if (!isEntry || !reflector.once(mayHaveSuchSchemas)) return false
  const value = is.isPropertyAssignment(declaration) ? declaration.initializer : declaration.name
  const type = reflector.typeAt(value)
  const isSchema = schemaMembers.some((name) => type.getProperty(name))
  return isSchema && hasMark(codeOf(reflector, value), new Set())
}

function mayHaveSuchSchemas(reflector: Reflector): boolean {
  return reflector.search.inProject([/\bwriteOnly['"]?\s*:\s*true\b/]).length > 0
}

/** Looks through a chain of calls and their arguments, but not into the fields of a nested object's schema. */
function hasMark(start: StaticValue, seen: Set<Node>): boolean {
  const value = simplify(start)
  if (value.kind !== 'code' || seen.has(value.node)) return false
  const { node } = value
  seen.add(node)
  if (is.isObjectLiteralExpression(node)) return literalOf(memberOf(value, 'writeOnly')) === true
  if (is.isPropertyAccessExpression(node)) return hasMark(partOf(value, node.expression), seen)
  const parts = is.isCallExpression(node)
    ? [partOf(value, node.expression), ...argumentsOf(value)]
    : itemsOf(value)
  return parts?.some((part) => hasMark(part, seen)) ?? false
}
