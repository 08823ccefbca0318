import type { Node, ObjectLiteralExpression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import { isBuiltIn, isFromTypeBox } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { declaredName, registerValue } from '../../checker/register-value.js'
import { isFunction } from '../../checker/syntax.js'
import { readType } from '../read-type.js'
import {
  admitsNull,
  isSameType,
  narrowed,
  type StandardTypes,
  standardTypes,
  withoutSchema,
} from './standard-types.js'

/** The way from a constant to a key of an object literal: through plain objects, and then through schemas. */
interface EntryLocation {
  variable?: Parameters<typeof registerValue>[1]
  path: string[]
  entry: string[]
}

/** ArkType marks an optional key in its name. */
export function keyOf(property: Node): string | undefined {
  return (property as { name?: { text?: string } }).name?.text?.replace(/\?$/, '')
}

function wayTo(literal: Node, key: string): EntryLocation {
  const way: EntryLocation = { path: [key], entry: [] }
  for (let node = literal.parent; node && !isFunction(node); node = node.parent) {
    if (is.isVariableDeclaration(node)) return { ...way, variable: node }
    if (is.isCallExpression(node)) way.entry.unshift(...way.path.splice(0))
    const name = is.isPropertyAssignment(node) ? keyOf(node) : undefined
    if (name !== undefined) way.path.unshift(name)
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

  if (made && isFromTypeBox(made.getSymbol())) {
    const isObject =
      is.isCallExpression(call) && literal.parent === call && /\bObject$/.test(call.expression.getText())
    if (!variable || !isObject || isRemapped(reflector, type)) return undefined
    const within = [...path, ...entry.slice(0, -1).flatMap((step) => ['properties', step])]
    return {
      kind: 'schema',
      value: registerValue(reflector, variable),
      ...(within.length > 0 && { path: within }),
      property: key,
      type: readType(reflector, type),
    }
  }
  if (call && !standardTypes(reflector, made!)) return undefined
  const value = is.isPropertyAssignment(declaration)
    ? declaration.initializer
    : (declaration as { name?: Node }).name
  const own = value && standardTypes(reflector, reflector.typesAt([value])[0]!)
  if (!call && !own) return undefined
  const types = own ?? (literal.parent === call ? fieldTypes(reflector, made!, key) : undefined)
  const givesOutput = !types?.output || isSameType(reflector, type, types.output)
  if (!givesOutput && !isSameType(reflector, type, types.input)) return readReshaped(reflector, type)
  const node: TypeNode = {
    kind: 'standard',
    name: [variable ? declaredName(variable) : `at ${reflector.at(literal)}`, ...path].join('.'),
    ...(variable && { value: registerValue(reflector, variable) }),
    ...(path.length > 0 && { path }),
    entry,
    type: readType(reflector, type),
    ...(types?.input && { input: readType(reflector, types.input) }),
    ...(!givesOutput && { givesInput: true }),
  }
  const addsNull = types?.output && admitsNull(type) && !admitsNull(types.output)
  return addsNull ? { kind: 'union', members: [node, { kind: 'null' }] } : node
}

/** An object that a type of the app's has mapped, as a deep `Partial` does. Each of its fields finds its own schema. */
function isRemapped({ checker }: Reflector, type: Type): boolean {
  const object = checker.getNonNullableType(type)!
  const alias = object.isMappedType() ? object.getAliasSymbol() : undefined
  return alias !== undefined && !isFromTypeBox(alias) && !isBuiltIn(alias)
}

/** ArkType's fields are text, so their types come from the whole schema. */
function fieldTypes(reflector: Reflector, schema: Type, key: string): StandardTypes {
  const { input, output } = standardTypes(reflector, schema)!
  const field = (whole: Type | undefined): Type | undefined => {
    const symbol = whole?.getProperty(key)
    return symbol && reflector.checker.getTypeOfSymbol(symbol)
  }
  return { input: field(input), output: field(output) }
}

/** A field that a mapped type has changed. In an object, as of a deep `Partial`, each field finds its own schema. */
export function readReshaped(reflector: Reflector, type: Type): TypeNode {
  const node = readType(reflector, type)
  return node.kind === 'object' || node.kind === 'ref' ? node : withoutSchema(node, narrowed)
}
