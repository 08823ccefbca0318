import type { CallExpression, Node, VariableDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { SchemaNode, StandardNode, TypeNode } from '../../../manifest/type-node.js'
import { isBuiltIn, isFromTypeBox } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { declaredName, registerValue } from '../../checker/register-value.js'
import { isFunction, nameOf } from '../../checker/syntax.js'
import { admitsNull, typeAtPath } from '../../checker/type-parts.js'
import { readType } from '../read-type.js'
import {
  differsFromSchema,
  isSameType,
  type StandardTypes,
  standardTypes,
  withUnreadSchemaWarning,
} from './standard-types.js'
import type { SchemaLocation } from './value-path.js'

/**
 * The way from a constant to a key of an object literal. For the `email` of
 * `const schemas = { signUp: z.object({ email: z.email() }) }`, `path` is `['signUp']` and `entry` is `['email']`.
 */
interface EntryLocation {
  /** The object literal that has the key. */
  literal: Node
  /** There is none if the literal is inside a function. */
  variable?: VariableDeclaration
  /** The keys of plain objects, which lead to a schema. */
  path: string[]
  /** The keys of schemas, which lead on from there. */
  entry: string[]
}

/** The key that a property of an object literal declares. ArkType writes an optional one as `'email?'`. */
export function keyOf(property: Node): string | undefined {
  return nameOf(property)?.replace(/\?$/, '')
}

/**
 * A field of `Partial<z.infer<typeof S>>`, `Omit<Static<typeof S>, 'id'>` and the like is still declared in the
 * schema's object literal, and keeps its rules. Nothing, for a field that is declared anywhere else.
 */
export function readSchemaEntry(
  reflector: Reflector,
  key: string,
  type: Type,
  declaration: Node | undefined,
): TypeNode | undefined {
  if (!declaration || !is.isObjectLiteralExpression(declaration.parent)) return undefined
  const location = locateEntry(declaration.parent, key)
  const call = callAround(location.literal)
  if (!call) {
    // A plain object of schemas, as in `const fields = { email: z.email() }`.
    const types = location.variable && standardTypesOfValue(reflector, declaration)
    return types && readStandardEntry(reflector, type, location, types)
  }

  const schemaType = reflector.typeAt(call)
  if (isFromTypeBox(schemaType.getSymbol())) return readTypeBoxEntry(reflector, key, type, location, call)
  const wholeTypes = standardTypes(reflector, schemaType)
  if (!wholeTypes) return undefined
  const ownTypes = standardTypesOfValue(reflector, declaration)
  if (ownTypes) return readStandardEntry(reflector, type, location, ownTypes)
  // ArkType's fields are text, as in `type({ email: 'string.email' })`, so their types come from the whole schema.
  const isTopLevelKey = location.literal.parent === call
  return readStandardEntry(
    reflector,
    type,
    location,
    isTopLevelKey ? typesOfKey(reflector, wholeTypes, key) : {},
  )
}

/** A field whose type is no longer that of its schema. If it is an object, each of its fields still finds its own. */
export function readReshaped(reflector: Reflector, type: Type): TypeNode {
  const node = readType(reflector, type)
  if (node.kind === 'object' || node.kind === 'ref') return node
  return withUnreadSchemaWarning(node, differsFromSchema)
}

function locateEntry(literal: Node, key: string): EntryLocation {
  let path = [key]
  let entry: string[] = []
  for (let node = literal.parent; node && !isFunction(node); node = node.parent) {
    if (is.isVariableDeclaration(node)) return { literal, variable: node, path, entry }
    // A call makes a schema, so the keys that were passed so far are inside one.
    if (is.isCallExpression(node)) {
      entry = [...path, ...entry]
      path = []
    }
    const outerKey = is.isPropertyAssignment(node) ? keyOf(node) : undefined
    if (outerKey !== undefined) path = [outerKey, ...path]
  }
  return { literal, path, entry }
}

/** The call that takes a literal as its argument, or as a part of one. */
function callAround({ parent }: Node): CallExpression | undefined {
  if (is.isCallExpression(parent)) return parent
  const isInsideLiteral =
    is.isPropertyAssignment(parent) ||
    is.isObjectLiteralExpression(parent) ||
    is.isArrayLiteralExpression(parent)
  return isInsideLiteral ? callAround(parent) : undefined
}

/** A key of `Type.Object({ … })`. At run time, TypeBox keeps the keys of each object under `properties`. */
function readTypeBoxEntry(
  reflector: Reflector,
  key: string,
  type: Type,
  { literal, variable, path, entry }: EntryLocation,
  call: CallExpression,
): TypeNode | undefined {
  const isObjectSchema = literal.parent === call && /\bObject$/.test(call.expression.getText())
  if (!variable || !isObjectSchema) return undefined
  if (isMappedByApp(reflector, type)) return undefined
  const toEnclosingObject = entry.slice(0, -1).flatMap((step) => ['properties', step])
  const fullPath = [...path, ...toEnclosingObject]
  const object: SchemaNode = { kind: 'schema', value: registerValue(reflector, variable) }
  if (fullPath.length > 0) object.path = fullPath
  return { ...object, property: key, type: readType(reflector, type) }
}

/** An object that a type of the app's has mapped, as a deep `Partial` does. Each of its fields finds its own schema. */
function isMappedByApp({ checker }: Reflector, type: Type): boolean {
  const object = checker.getNonNullableType(type)!
  if (!object.isMappedType()) return false
  const alias = object.getAliasSymbol()
  if (!alias) return false
  return !isFromTypeBox(alias) && !isBuiltIn(alias)
}

/** What the schema in `email: z.email()`, or in the shorthand `email`, takes and gives. */
function standardTypesOfValue(reflector: Reflector, property: Node): StandardTypes | undefined {
  const value = is.isPropertyAssignment(property) ? property.initializer : (property as { name?: Node }).name
  return value && standardTypes(reflector, reflector.typeAt(value))
}

function typesOfKey(reflector: Reflector, { input, output }: StandardTypes, key: string): StandardTypes {
  return { input: typeAtPath(reflector, input, key), output: typeAtPath(reflector, output, key) }
}

/** A key of a Standard Schema. `types` is what that key's schema takes and gives, as far as that is known. */
function readStandardEntry(
  reflector: Reflector,
  type: Type,
  location: EntryLocation,
  types: StandardTypes,
): TypeNode {
  const isOutput = !types.output || isSameType(reflector, type, types.output)
  if (!isOutput && !isSameType(reflector, type, types.input)) return readReshaped(reflector, type)

  const { literal, variable, path, entry } = location
  const rootName = variable ? declaredName(variable) : `at ${reflector.at(literal)}`
  const node: StandardNode = {
    kind: 'standard',
    name: [rootName, ...path].join('.'),
    ...schemaLocation(reflector, variable, path),
    entry,
    type: readType(reflector, type),
  }
  if (types.input) node.input = readType(reflector, types.input)
  if (!isOutput) node.givesInput = true
  const hasGainedNull = types.output && admitsNull(type) && !admitsNull(types.output)
  return hasGainedNull ? { kind: 'union', members: [node, { kind: 'null' }] } : node
}

function schemaLocation(
  reflector: Reflector,
  variable: VariableDeclaration | undefined,
  path: string[],
): SchemaLocation {
  const location: SchemaLocation = {}
  if (variable) location.value = registerValue(reflector, variable)
  if (path.length > 0) location.path = path
  return location
}
