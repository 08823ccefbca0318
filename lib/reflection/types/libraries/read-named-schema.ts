import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import type { SchemaNode, StandardNode, TypeNode } from '../../../manifest/type-node.js'
import { isFromPackage, isFromTypeBox } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { resolveName } from '../../names/resolve-name.js'
import { readType } from '../read-type.js'
import { followAliases, writtenPart, type WrittenType } from '../written-type.js'
import { readComputedEntry } from './read-computed-entry.js'
import { keyOf, readSchemaEntry } from './read-schema-entry.js'
import { differsFromSchema, isSameType, standardTypes, withUnreadSchemaWarning } from './standard-types.js'
import {
  locateSchema,
  stringLiteralText,
  typeOfValue,
  type ValuePath,
  valuePathOf,
  withoutLastStep,
} from './value-path.js'

/** A package's alias with its first type argument, such as `z.infer<typeof S>` or `Static<typeof S>`. */
interface LibraryAlias {
  symbol: Symbol
  argument: WrittenType
}

/** A value that a written type refers to, and that may be a Standard Schema. */
interface SchemaCandidate {
  /** The type of the schema itself, and not of its values. */
  type: Type
  /** What warnings call it. */
  name: string
  /** There is none for `z.infer<ReturnType<typeof makeSchema>>`, which names no constant. */
  path?: ValuePath
}

/** Whether a written type is a library's way to name a schema. `followAliases` stops there, and does not look inside. */
export function namesSchema(reflector: Reflector, written: WrittenType): boolean {
  const alias = libraryAliasOf(reflector, written)
  if (!alias) return false
  if (isFromTypeBox(alias.symbol)) return true
  return standardTypes(reflector, argumentTypeOf(reflector, alias)) !== undefined
}

/**
 * The node for a type that names a schema: `Static<typeof S>`, `z.infer<typeof S>`, `typeof S.infer` and their like.
 * `readPlain` reads the type as the checker has it, without giving it a name.
 */
export function readNamedSchema(
  reflector: Reflector,
  type: Type,
  written: WrittenType,
  readPlain: () => TypeNode,
): TypeNode | undefined {
  // `SignUp['email']` leads to the `email: z.email()` in the schema's own source.
  if (isObjectLiteralEntry(written.node))
    return readSchemaEntry(reflector, keyOf(written.node)!, type, written.node)
  const entry = readAccessedEntry(reflector, type, written)
  if (entry) return entry

  const alias = libraryAliasOf(reflector, written)
  const path = valuePathOf(reflector, alias ? alias.argument : written)
  if (alias && isFromTypeBox(alias.symbol)) {
    if (!alias.symbol.name.startsWith('Static')) return undefined
    if (wasChanged(reflector, type, written)) return withUnreadSchemaWarning(readPlain(), differsFromSchema)
    return readStatic(reflector, alias.symbol, path, readPlain)
  }
  const schema = alias ? candidateInAlias(reflector, alias, path) : candidateBeforeLastStep(reflector, path)
  return schema && readStandard(reflector, type, written, schema, readPlain)
}

function libraryAliasOf(reflector: Reflector, { node, bindings }: WrittenType): LibraryAlias | undefined {
  if (!is.isTypeReferenceNode(node) || !node.typeArguments?.[0]) return undefined
  const symbol = resolveName(reflector, node.typeName)
  if (!symbol || !isFromPackage(symbol)) return undefined
  const argument = { node: node.typeArguments[0], bindings }
  // In `Header<SignUp['email']>` the argument leads to a schema's source, but is the type of its values.
  if (isObjectLiteralEntry(followAliases(reflector, argument).node)) return undefined
  return { symbol, argument }
}

function argumentTypeOf(reflector: Reflector, { argument }: LibraryAlias): Type {
  return reflector.typeAt(followAliases(reflector, argument).node)
}

function isObjectLiteralEntry(node: Node): boolean {
  return is.isPropertyAssignment(node) || is.isShorthandPropertyAssignment(node)
}

/** `NewUser['email']`, where the schema behind `NewUser` does not write its keys out. */
function readAccessedEntry(reflector: Reflector, type: Type, written: WrittenType): TypeNode | undefined {
  const { node } = written
  if (!is.isIndexedAccessTypeNode(node)) return undefined
  const key = stringLiteralText(node.indexType)
  if (key === undefined) return undefined
  return readComputedEntry(reflector, writtenPart(written, node.objectType), key, type)
}

/** True for `Static<typeof Status>` inside `Exclude<Static<typeof Status>, 'draft'>`, where `type` is the narrower one. */
function wasChanged(reflector: Reflector, type: Type, written: WrittenType): boolean {
  // With type parameters in it, the checker's type of the node cannot be compared.
  if (!written.isIndirect || written.bindings?.size) return false
  return !isSameType(reflector, type, reflector.typeAt(written.node))
}

/** TypeBox's `Static<typeof S>` and `StaticDecode<typeof S>`. */
function readStatic(
  reflector: Reflector,
  alias: Symbol,
  valuePath: ValuePath | undefined,
  readPlain: () => TypeNode,
): TypeNode {
  const { value, path } = valuePath ? locateSchema(reflector, valuePath) : {}
  if (!value) return withUnreadSchemaWarning(readPlain(), 'its TypeBox schema cannot be found at run time')
  const node: SchemaNode = { kind: 'schema', value }
  if (path) {
    node.path = path
    node.type = readPlain()
  }
  if (alias.name === 'StaticDecode') node.decodes = true
  return node
}

/** The `S` of `z.infer<typeof S>`. */
function candidateInAlias(
  reflector: Reflector,
  alias: LibraryAlias,
  path: ValuePath | undefined,
): SchemaCandidate {
  const name = path ? pathText(path) : alias.argument.node.getText()
  return { type: argumentTypeOf(reflector, alias), name, path }
}

/** The `S` of `typeof S.infer`. */
function candidateBeforeLastStep(
  reflector: Reflector,
  fullPath: ValuePath | undefined,
): SchemaCandidate | undefined {
  const path = fullPath && withoutLastStep(fullPath)
  if (!path) return undefined
  const type = typeOfValue(reflector, path)
  return type && { type, name: pathText(path), path }
}

function pathText({ name, keys }: ValuePath): string {
  return [name.getText(), ...keys].join('.')
}

/** The node for a Standard Schema, if the candidate is one and `type` is what it gives or what it takes. */
function readStandard(
  reflector: Reflector,
  type: Type,
  written: WrittenType,
  schema: SchemaCandidate,
  readPlain: () => TypeNode,
): TypeNode | undefined {
  const types = standardTypes(reflector, schema.type)
  if (!types) return undefined
  const isOutput = isSameType(reflector, type, types.output)
  if (!isOutput && !isSameType(reflector, type, types.input)) {
    // The fields of an object, as in `Partial<z.infer<typeof S>>`, still find their own schemas.
    const losesRules = written.isIndirect && !type.isObjectType()
    return losesRules ? withUnreadSchemaWarning(readPlain(), differsFromSchema) : undefined
  }

  const plain = readPlain()
  const takesAnotherType = isOutput && types.input?.id !== type.id
  const input = takesAnotherType && types.input ? readType(reflector, types.input) : undefined
  const location = schema.path && locateSchema(reflector, schema.path)
  const node: StandardNode = { kind: 'standard', name: schema.name, ...location, type: plain }
  if (input) node.input = input
  if (!isOutput) node.givesInput = true
  return node
}
