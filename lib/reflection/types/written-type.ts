import { type Node, SyntaxKind, type TypeAliasDeclaration, type VariableDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { isBuiltIn, isFromPackage, isIntAlias } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { unwrap } from '../checker/syntax.js'
import { namesSchema } from './libraries/read-named-schema.js'
import { chosenBranch } from './written/chosen-branch.js'
import { accessedHint } from './written/member-hint.js'
import { argumentsOf, bind, referencedSymbol } from './written/reference.js'
import { bindingsOf } from './written/sources.js'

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
  lent?: boolean
  /** The field whose type `node` is, as in `User['email']`. */
  member?: Node
}

export interface FollowedType extends WrittenType {
  /** The aliases that led to `node`, outermost first. */
  aliases: TypeAliasDeclaration[]
  /** What the parameters of each of them stand for. */
  scopes: Map<Node, WrittenType['bindings']>
  /** The fields that led to `node`, and those of the aliases that were lent. */
  lenders: Node[]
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

/** The hint for a part of what `hint` has written. */
export function within({ bindings, lent }: WrittenType, node: Node): WrittenType {
  return { node, bindings, lent }
}

export function lend(hint: WrittenType): WrittenType {
  return { ...hint, lent: true }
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
  const trail: Trail = { aliases: [], scopes: new Map(), lenders: [] }
  const isNested = steps > 0
  try {
    let hint = start
    while (++steps < maxSteps * 20 && trail.aliases.length < maxSteps) {
      if (hint.member) trail.lenders.push(hint.member)
      const next = step(reflector, hint, trail)
      if (!next) break
      hint = hint.lent ? lend(next) : next
    }
    return { ...within(hint, hint.node), key: hint.key, ...trail }
  } finally {
    if (!isNested) steps = 0
  }
}

/** Counted over a whole `follow`, with those that it starts to decide a condition. */
let steps = 0

type Trail = Omit<FollowedType, keyof WrittenType>

function step(reflector: Reflector, hint: WrittenType, trail: Trail): WrittenType | undefined {
  const { node } = hint
  if (hint.key !== undefined) return undefined
  if (isWrapper(node)) return within(hint, node.type)
  if (is.isIndexedAccessTypeNode(node)) return accessedHint(reflector, hint, node)
  if (is.isConditionalTypeNode(node)) return chosenBranch(reflector, hint, node)
  if (is.isTypeQueryNode(node)) return undefined
  const bound = is.isTypeReferenceNode(node) && hint.bindings?.get(node.typeName.getText())
  if (bound) return bound
  const symbol = referencedSymbol(reflector, node)
  if (symbol && symbol.flags & SymbolFlags.TypeParameter) return inheritedArgument(reflector, symbol)
  return symbol && symbol.flags & SymbolFlags.TypeAlias ? enter(reflector, hint, symbol, trail) : undefined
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
  return given && lend(given)
}

function enter(
  reflector: Reflector,
  hint: WrittenType,
  symbol: Symbol,
  trail: Trail,
): WrittenType | undefined {
  const [first] = argumentsOf(hint)
  if (isBuiltIn(symbol)) {
    if (!first || !narrowing.has(symbol.name)) return undefined
    return lend(writtenTypeArgument(followAliases(reflector, first), 'Promise') ?? first)
  }
  // What a package makes of a value, such as a table, has no written rules.
  const isOfValue = first && isFromPackage(symbol) && is.isTypeQueryNode(first.node)
  if (isIntAlias(symbol) || isOfValue || namesSchema(reflector, hint)) return undefined
  const alias = symbol.declarations.find(({ kind }) => kind === SyntaxKind.TypeAliasDeclaration)?.resolve()
  if (!alias || !is.isTypeAliasDeclaration(alias)) return undefined
  const bindings = bind(alias, argumentsOf(hint))
  if (hint.lent || trail.aliases.includes(alias)) trail.lenders.push(alias)
  trail.aliases.push(alias)
  trail.scopes.set(alias, trail.scopes.get(alias) ?? bindings)
  return { node: alias.type, bindings }
}

/** The hint for the last type argument of one of the named generics, such as the values of a `Record`. */
export function writtenTypeArgument(
  hint: WrittenType | undefined,
  ...generics: string[]
): WrittenType | undefined {
  if (!hint || !is.isTypeReferenceNode(hint.node) || !generics.includes(hint.node.typeName.getText()))
    return undefined
  return argumentsOf(hint).at(-1)
}

/** The literals of a union as they were written, also in `(typeof list)[number]`. */
export function writtenLiterals(reflector: Reflector, written: WrittenType): string[] {
  const hint = followAliases(reflector, written)
  const { node, key } = hint
  const textOf = (literal: Node): string => (is.isStringLiteral(literal) ? literal.text : literal.getText())
  if (key !== undefined) return [key]
  if (is.isLiteralTypeNode(node)) return [textOf(node.literal)]
  if (is.isUnionTypeNode(node))
    return node.types.flatMap((each) => writtenLiterals(reflector, within(hint, each)))
  const list = is.isIndexedAccessTypeNode(node)
    ? queriedVariable(reflector, node.objectType)?.initializer
    : undefined
  const items = list && unwrap(list)
  return items && is.isArrayLiteralExpression(items) ? items.elements.map(textOf) : []
}
