import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import { isFromPackage, isFromTypeBox } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { readType } from '../read-type.js'
import { followAliases, type WrittenType, resolveName, writtenPart } from '../written-type.js'
import { locateSchema } from './locate-schema.js'
import { readComputedEntry } from './read-computed-entry.js'
import { keyOf, readSchemaEntry } from './read-schema-entry.js'
import { isSameType, narrowed, standardTypes, withoutSchema } from './standard-types.js'

/** `typeof schemas.signUp` or `(typeof schemas)['signUp']`: a name, and the keys after it. */
interface ValuePath {
  name: Node
  keys: string[]
}

function queryOf(reflector: Reflector, writtenType: WrittenType): ValuePath | undefined {
  const { node, bindings } = followAliases(reflector, writtenType)
  if (is.isTypeQueryNode(node)) return { name: node.exprName, keys: [] }
  if (!is.isIndexedAccessTypeNode(node)) return undefined
  const index = is.isLiteralTypeNode(node.indexType) ? node.indexType.literal : undefined
  const outer = index && is.isStringLiteral(index) && queryOf(reflector, { node: node.objectType, bindings })
  return outer ? { name: outer.name, keys: [...outer.keys, index.text] } : undefined
}

function typeOfQuery(reflector: Reflector, { name, keys }: ValuePath): Type | undefined {
  const { checker } = reflector
  return keys.reduce<Type | undefined>(
    (type, key) => {
      const symbol = type && checker.getPropertyOfType(type, key)
      return symbol && checker.getTypeOfSymbol(symbol)
    },
    reflector.typesAt([name])[0],
  )
}

/** `typeof Schema.infer` without its last step. */
function holderOf({ name, keys }: ValuePath): ValuePath | undefined {
  if (keys.length > 0) return { name, keys: keys.slice(0, -1) }
  return is.isQualifiedName(name) ? { name: name.left, keys } : undefined
}

/** The first type argument of a package's alias, such as `z.infer<…>` or `Static<…>`. */
function libraryArgument(reflector: Reflector, { node, bindings }: WrittenType) {
  if (!is.isTypeReferenceNode(node) || !node.typeArguments?.[0]) return undefined
  const alias = resolveName(reflector, node.typeName)
  if (!alias || !isFromPackage(alias)) return undefined
  const argument = { node: node.typeArguments[0], bindings }
  // In `Header<SignUp['email']>` the argument leads to a schema's source, but is the type of its values.
  return isEntry(followAliases(reflector, argument).node) ? undefined : { alias, argument }
}

function isEntry(node: Node): boolean {
  return is.isPropertyAssignment(node) || is.isShorthandPropertyAssignment(node)
}

function schemaTypeOf(reflector: Reflector, writtenType: WrittenType): Type {
  return reflector.typesAt([followAliases(reflector, writtenType).node])[0]!
}

/** Whether a type as it is written is a library's way to name a schema, which `follow` must not look into. */
export function namesSchema(reflector: Reflector, writtenType: WrittenType): boolean {
  const found = libraryArgument(reflector, writtenType)
  if (!found) return false
  return (
    isFromTypeBox(found.alias) ||
    standardTypes(reflector, schemaTypeOf(reflector, found.argument)) !== undefined
  )
}

/**
 * The node for a type that names a schema: `Static<typeof S>`, `z.infer<typeof S>`, `typeof S.infer` and their like.
 * `readPlain` reads the type as the checker has it, without giving it a name.
 */
export function readNamedSchema(
  reflector: Reflector,
  type: Type,
  writtenType: WrittenType,
  readPlain: () => TypeNode,
): TypeNode | undefined {
  // `SignUp['email']` leads to a key in the schema's own source.
  if (isEntry(writtenType.node))
    return readSchemaEntry(reflector, keyOf(writtenType.node)!, type, writtenType.node)
  const entry = readAccessedEntry(reflector, type, writtenType)
  if (entry) return entry
  const found = libraryArgument(reflector, writtenType)
  const written = queryOf(reflector, found?.argument ?? writtenType)
  if (found && isFromTypeBox(found.alias)) {
    if (!found.alias.name.startsWith('Static')) return undefined
    const isNarrowed =
      writtenType.isIndirect &&
      !writtenType.bindings?.size &&
      !isSameType(reflector, type, reflector.typesAt([writtenType.node])[0])
    return isNarrowed
      ? withoutSchema(readPlain(), narrowed)
      : readStatic(reflector, found.alias.name, written, readPlain)
  }

  const query = found ? written : written && holderOf(written)
  const schema = found ? schemaTypeOf(reflector, found.argument) : query && typeOfQuery(reflector, query)
  const types = schema && standardTypes(reflector, schema)
  if (!types) return undefined
  const givesOutput = isSameType(reflector, type, types.output)
  if (!givesOutput && !isSameType(reflector, type, types.input)) {
    // The fields of an object still find their own schemas.
    const losesRules = writtenType.isIndirect && !type.isObjectType()
    return losesRules ? withoutSchema(readPlain(), narrowed) : undefined
  }
  const plain = readPlain()
  const input =
    givesOutput && types.input && types.input.id !== type.id ? readType(reflector, types.input) : undefined
  return {
    kind: 'standard',
    name: query ? [query.name.getText(), ...query.keys].join('.') : found!.argument.node.getText(),
    ...(query && locateSchema(reflector, query.name, query.keys)),
    type: plain,
    ...(input && { input }),
    ...(!givesOutput && { givesInput: true }),
  }
}

function readAccessedEntry(reflector: Reflector, type: Type, writtenType: WrittenType): TypeNode | undefined {
  const { node } = writtenType
  if (!is.isIndexedAccessTypeNode(node) || !is.isLiteralTypeNode(node.indexType)) return undefined
  const { literal } = node.indexType
  return is.isStringLiteral(literal)
    ? readComputedEntry(reflector, writtenPart(writtenType, node.objectType), literal.text, type)
    : undefined
}

function readStatic(
  reflector: Reflector,
  alias: string,
  query: ValuePath | undefined,
  readPlain: () => TypeNode,
): TypeNode {
  const { value, path } = query ? locateSchema(reflector, query.name, query.keys) : {}
  if (value) {
    const decodes = alias === 'StaticDecode'
    return { kind: 'schema', value, ...(path && { path, type: readPlain() }), ...(decodes && { decodes }) }
  }
  return withoutSchema(readPlain(), 'its TypeBox schema cannot be found at run time')
}
