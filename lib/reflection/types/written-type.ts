import { type Node, SyntaxKind, type TypeAliasDeclaration, type VariableDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { isBuiltIn, isFromPackage, isIntAlias } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { unwrap } from '../checker/syntax.js'
import { namesSchema } from './libraries/read-named-schema.js'
import { chosenBranch } from './written/chosen-branch.js'
import { followIndexedAccess } from './written/written-members.js'
import { argumentsOf, bind, referencedSymbol } from './written/reference.js'
import { bindingsOf } from './written/underlying-types.js'

export { resolveName } from './written/reference.js'

/**
 * How a type was written. The checker alone decides what the type is, but it forgets three things:
 * the docblock of an alias for a primitive, the schema behind `Static<…>`, and the order of a union.
 */
export interface WrittenType {
  node: Node
  /** What the type parameters in `node` stand for. */
  bindings?: Map<string, WrittenType>
  /** It stands for this one key of a mapped type. */
  key?: string
  /** It was found by way of another type, which may have made something else of it. */
  isIndirect?: boolean
  /** The field whose type `node` is, as in `User['email']`. */
  member?: Node
}

export interface FollowedType extends WrittenType {
  /** The aliases that led to `node`, outermost first. */
  aliases: TypeAliasDeclaration[]
  /** What the parameters of each of them stand for. */
  aliasBindings: Map<Node, WrittenType['bindings']>
  /** The fields that led to `node`, and those of the aliases that were lent. */
  ruleSources: Node[]
}

/** An alias may lead to itself for ever, where the checker knows when to stop. */
const maxSteps = 100

/** JavaScript's own aliases that give their first argument, a part of it, or that in another case. */
const narrowing = new Set([
  'NonNullable',
  'NoInfer',
  'Exclude',
  'Extract',
  'Awaited',
  'Lowercase',
  'Uppercase',
  'Capitalize',
  'Uncapitalize',
])

export function writtenTypeOf(declaration: Node | undefined): WrittenType | undefined {
  const node = (declaration as { type?: Node } | undefined)?.type
  return node && { node }
}

/** The writtenType for a part of what `writtenType` has written. */
export function writtenPart({ bindings, isIndirect: lent }: WrittenType, node: Node): WrittenType {
  return { node, bindings, isIndirect: lent }
}

export function asIndirect(writtenType: WrittenType): WrittenType {
  return { ...writtenType, isIndirect: true }
}

export function queriedVariable(
  reflector: Reflector,
  node: Node | undefined,
): VariableDeclaration | undefined {
  while (node && is.isParenthesizedTypeNode(node)) node = node.type
  if (!node || !is.isTypeQueryNode(node)) return undefined
  const declaration = referencedSymbol(reflector, node)?.valueDeclaration?.resolve()
  return declaration && is.isVariableDeclaration(declaration) ? declaration : undefined
}

/** Goes through aliases, type parameters, indexed access and conditions, as far as it is certain. */
export function followAliases(reflector: Reflector, start: WrittenType): FollowedType {
  const trail: Trail = { aliases: [], aliasBindings: new Map(), ruleSources: [] }
  const isNested = steps > 0
  try {
    let writtenType = start
    while (++steps < maxSteps * 20 && trail.aliases.length < maxSteps) {
      if (writtenType.member) trail.ruleSources.push(writtenType.member)
      const next = step(reflector, writtenType, trail)
      if (!next) break
      writtenType = writtenType.isIndirect ? asIndirect(next) : next
    }
    return { ...writtenPart(writtenType, writtenType.node), key: writtenType.key, ...trail }
  } finally {
    if (!isNested) steps = 0
  }
}

/** Counted over a whole `follow`, with those that it starts to decide a condition. */
let steps = 0

type Trail = Omit<FollowedType, keyof WrittenType>

function step(reflector: Reflector, writtenType: WrittenType, trail: Trail): WrittenType | undefined {
  const { node } = writtenType
  if (writtenType.key !== undefined) return undefined
  if (isWrapper(node)) return writtenPart(writtenType, node.type)
  if (is.isIndexedAccessTypeNode(node)) return followIndexedAccess(reflector, writtenType, node)
  if (is.isConditionalTypeNode(node)) return chosenBranch(reflector, writtenType, node)
  if (is.isTypeQueryNode(node)) return undefined
  const bound = is.isTypeReferenceNode(node) && writtenType.bindings?.get(node.typeName.getText())
  if (bound) return bound
  const symbol = referencedSymbol(reflector, node)
  if (symbol && symbol.flags & SymbolFlags.TypeParameter) return inheritedArgument(reflector, symbol)
  return symbol && symbol.flags & SymbolFlags.TypeAlias
    ? enter(reflector, writtenType, symbol, trail)
    : undefined
}

function isWrapper(node: Node): node is Node & { type: Node } {
  const isReadonly = is.isTypeOperatorNode(node) && node.operator === SyntaxKind.ReadonlyKeyword
  return (
    isReadonly ||
    is.isParenthesizedTypeNode(node) ||
    is.isNamedTupleMember(node) ||
    is.isOptionalTypeNode(node)
  )
}

/** What the controller that is being read gives for a parameter of its generic base class. */
function inheritedArgument(reflector: Reflector, parameter: Symbol): WrittenType | undefined {
  const base = reflector.controller && parameter.declarations[0]?.resolve()?.parent
  if (!base || !is.isClassDeclaration(base)) return undefined
  const given = bindingsOf(reflector, { node: reflector.controller! }, base)?.get(parameter.name)
  return given && asIndirect(given)
}

function enter(
  reflector: Reflector,
  writtenType: WrittenType,
  symbol: Symbol,
  trail: Trail,
): WrittenType | undefined {
  const [first] = argumentsOf(writtenType)
  if (isBuiltIn(symbol)) {
    if (!first || !narrowing.has(symbol.name)) return undefined
    return asIndirect(writtenTypeArgument(followAliases(reflector, first), 'Promise') ?? first)
  }
  // What a package makes of a value, such as a table, has no written rules.
  const isOfValue = first && isFromPackage(symbol) && is.isTypeQueryNode(first.node)
  if (isIntAlias(symbol) || isOfValue || namesSchema(reflector, writtenType)) return undefined
  const alias = symbol.declarations.find(({ kind }) => kind === SyntaxKind.TypeAliasDeclaration)?.resolve()
  if (!alias || !is.isTypeAliasDeclaration(alias)) return undefined
  const bindings = bind(alias, argumentsOf(writtenType))
  if (writtenType.isIndirect || trail.aliases.includes(alias)) trail.ruleSources.push(alias)
  trail.aliases.push(alias)
  trail.aliasBindings.set(alias, trail.aliasBindings.get(alias) ?? bindings)
  return { node: alias.type, bindings }
}

/** The writtenType for the last type argument of one of the named generics, such as the values of a `Record`. */
export function writtenTypeArgument(
  writtenType: WrittenType | undefined,
  ...generics: string[]
): WrittenType | undefined {
  if (
    !writtenType ||
    !is.isTypeReferenceNode(writtenType.node) ||
    !generics.includes(writtenType.node.typeName.getText())
  )
    return undefined
  return argumentsOf(writtenType).at(-1)
}

/** The literals of a union as they were written, also in `(typeof list)[number]`. */
export function writtenLiterals(reflector: Reflector, written: WrittenType): string[] {
  const writtenType = followAliases(reflector, written)
  const { node, key } = writtenType
  const textOf = (literal: Node): string => (is.isStringLiteral(literal) ? literal.text : literal.getText())
  if (key !== undefined) return [key]
  if (is.isLiteralTypeNode(node)) return [textOf(node.literal)]
  if (is.isUnionTypeNode(node))
    return node.types.flatMap((each) => writtenLiterals(reflector, writtenPart(writtenType, each)))
  const list = is.isIndexedAccessTypeNode(node)
    ? queriedVariable(reflector, node.objectType)?.initializer
    : undefined
  const items = list && unwrap(list)
  return items && is.isArrayLiteralExpression(items) ? items.elements.map(textOf) : []
}
