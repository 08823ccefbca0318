import type { Node, ObjectLiteralExpression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import { isFromTypeBox } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { declaredName, registerValue } from '../../checker/register-value.js'
import { isFunction } from '../../checker/syntax.js'
import { readType } from '../read-type.js'
import { isSameType, standardTypes } from './standard-types.js'

/** The way from a constant to a key of an object literal: through plain objects, and then through schemas. */
interface Way {
  variable?: Parameters<typeof registerValue>[1]
  path: string[]
  entry: string[]
}

function wayTo(literal: Node, key: string): Way {
  const way: Way = { path: [key], entry: [] }
  for (let node = literal.parent; node && !isFunction(node); node = node.parent) {
    if (is.isVariableDeclaration(node)) return { ...way, variable: node }
    if (is.isCallExpression(node)) way.entry.unshift(...way.path.splice(0))
    const name = is.isPropertyAssignment(node) ? (node.name as { text?: string }).text : undefined
    // ArkType marks an optional key in its name.
    if (name !== undefined) way.path.unshift(name.replace(/\?$/, ''))
  }
  return way
}

/** The call that takes a literal as its argument, or as a part of one. */
function callAround(literal: ObjectLiteralExpression): Node | undefined {
  let node: Node = literal.parent
  while (
    is.isPropertyAssignment(node) ||
    is.isObjectLiteralExpression(node) ||
    is.isArrayLiteralExpression(node)
  )
    node = node.parent
  return is.isCallExpression(node) ? node : undefined
}

/**
 * A field of `Partial<z.infer<typeof S>>`, `Omit<Static<typeof S>, 'id'>` and the like is still declared in the
 * schema, and keeps its rules.
 */
export function readSchemaEntry(
  reflector: Reflector,
  key: string,
  type: Type,
  declaration: Node | undefined,
): TypeNode | undefined {
  if (!declaration || !is.isObjectLiteralExpression(declaration.parent)) return undefined
  const literal = declaration.parent
  const { variable, path, entry } = wayTo(literal, key)
  const call = callAround(literal)
  if (!call && !variable) return undefined
  const made = call && reflector.typesAt([call])[0]!
  const location = () => ({ value: registerValue(reflector, variable!), ...(path.length > 0 && { path }) })

  if (made && isFromTypeBox(made.getSymbol())) {
    const isWhole =
      is.isCallExpression(call) && /\bObject$/.test(call.expression.getText()) && entry.length === 1
    if (!variable || !isWhole || is.isCallExpression(call.parent)) return undefined
    return { kind: 'schema', ...location(), property: key, type: readType(reflector, type) }
  }
  if (call && !standardTypes(reflector, made!)) return undefined
  const value = is.isPropertyAssignment(declaration)
    ? declaration.initializer
    : (declaration as { name?: Node }).name
  const types = value && standardTypes(reflector, reflector.typesAt([value])[0]!)
  if (!call && !types) return undefined
  const givesInput =
    types && !isSameType(reflector, type, types.output) && isSameType(reflector, type, types.input)
  return {
    kind: 'standard',
    name: [variable ? declaredName(variable) : `at ${reflector.at(literal)}`, ...path].join('.'),
    ...(variable && location()),
    entry,
    type: readType(reflector, type),
    ...(types?.input && { input: readType(reflector, types.input) }),
    ...(givesInput && { givesInput }),
  }
}
