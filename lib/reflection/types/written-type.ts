import {
  type Expression,
  type Node,
  SyntaxKind,
  type TypeAliasDeclaration,
  type VariableDeclaration,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { aliasDeclarationOf } from '../checker/declarations.js'
import { isBuiltIn, isFromPackage, isIntAlias } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { unwrap } from '../checker/syntax.js'
import { namesSchema } from './libraries/read-named-schema.js'
import { chosenBranch } from './written/chosen-branch.js'
import { argumentsOf, bind, referencedSymbol } from './written/reference.js'
import { bindingsOf } from './written/underlying-types.js'
import { followIndexedAccess } from './written/written-members.js'

/** What type parameters stand for, by their names: `T` for `User` inside `Page<User>`. */
export type TypeBindings = Map<string, WrittenType>

/**
 * How a type was written in the source. The checker alone decides what the type is, but it forgets three things:
 * the docblock of an alias such as `type Mail = string`, the schema behind `Static<typeof Schema>`, and the order of
 * a union's members.
 */
export interface WrittenType {
  node: Node
  /** What the type parameters in `node` stand for. */
  bindings?: TypeBindings
  /** Set where `node` is the `K` of `{ [K in keyof T]: … }`, and stands for this one key. */
  key?: string
  /**
   * True for `Mail` when it was reached through `Page<Mail>`, `NonNullable<Mail>` or `User['email']`. The outer type
   * may have changed it, so its rules are only inherited: each holds if it still fits the resulting type.
   */
  isIndirect?: boolean
  /** The field that `node` is the type of: `email` where `User['email']` led here. */
  member?: Node
}

/** The end of the way from a written type through its aliases, and what lay on that way. */
export interface FollowedType extends WrittenType {
  /** The aliases that led to `node`, outermost first. */
  aliases: TypeAliasDeclaration[]
  /** What the type parameters of each of those aliases stand for. */
  aliasBindings: Map<Node, TypeBindings>
  /** The declarations whose rules the type inherits: the fields on the way, and the aliases reached indirectly. */
  ruleSources: Node[]
}

/** What `followAliases` has passed so far. */
type Trail = Omit<FollowedType, keyof WrittenType>

// An alias may lead to itself for ever, as in `type Deep<T> = T extends object ? Deep<T> : T`.
const maxAliases = 100
const maxSteps = 2000

/** Counted over an outermost call of `followAliases`, with the calls that it makes to decide a conditional type. */
let steps = 0

/** The built-in aliases that give their first argument, a part of it, or that in another case. */
const narrowingAliases = new Set([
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

/** The annotation of a field, a parameter or a function: `Mail` for `email: Mail`. */
export function writtenTypeOf(declaration: Node | undefined): WrittenType | undefined {
  const node = (declaration as { type?: Node } | undefined)?.type
  return node && { node }
}

/** A part of a written type, such as the `T` of `T[]`, in which type parameters mean what they do in the whole. */
export function writtenPart({ bindings, isIndirect }: WrittenType, node: Node): WrittenType {
  return { node, bindings, isIndirect }
}

/** The same written type, marked as reached through another: see `WrittenType.isIndirect`. */
export function asIndirect(written: WrittenType): WrittenType {
  return { ...written, isIndirect: true }
}

/** The last type argument of one of the named generics: `V` for `Record<K, V>`, if `names` has `'Record'`. */
export function writtenTypeArgument(
  written: WrittenType | undefined,
  ...names: string[]
): WrittenType | undefined {
  if (!written || !is.isTypeReferenceNode(written.node)) return undefined
  if (!names.includes(written.node.typeName.getText())) return undefined
  return argumentsOf(written).at(-1)
}

/** What a type parameter stands for, if the written type is one and has it in its bindings. */
export function boundArgument({ node, bindings }: WrittenType): WrittenType | undefined {
  if (!is.isTypeReferenceNode(node)) return undefined
  return bindings?.get(node.typeName.getText())
}

/** The declaration of `roles` for `typeof roles`. */
export function queriedVariable(reflector: Reflector, node: Node): VariableDeclaration | undefined {
  if (is.isParenthesizedTypeNode(node)) return queriedVariable(reflector, node.type)
  if (!is.isTypeQueryNode(node)) return undefined
  const declaration = referencedSymbol(reflector, node)?.valueDeclaration?.resolve()
  return declaration && is.isVariableDeclaration(declaration) ? declaration : undefined
}

/** The initializer of `roles` for `(typeof roles)[number]` and for `(typeof roles)[keyof typeof roles]`. */
export function indexedConstant(reflector: Reflector, node: Node): Expression | undefined {
  if (!is.isIndexedAccessTypeNode(node)) return undefined
  const initializer = queriedVariable(reflector, node.objectType)?.initializer
  return initializer && unwrap(initializer)
}

/** The literals of a union in written order: `['b', 'a']` for `'b' | 'a'`, and for `(typeof list)[number]` of those. */
export function writtenLiterals(reflector: Reflector, written: WrittenType): string[] {
  const followed = followAliases(reflector, written)
  const { node, key } = followed
  if (key !== undefined) return [key]
  if (is.isLiteralTypeNode(node)) return [literalText(node.literal)]
  if (is.isUnionTypeNode(node))
    return node.types.flatMap((member) => writtenLiterals(reflector, writtenPart(followed, member)))
  const list = indexedConstant(reflector, node)
  return list && is.isArrayLiteralExpression(list) ? list.elements.map(literalText) : []
}

function literalText(literal: Node): string {
  return is.isStringLiteral(literal) ? literal.text : literal.getText()
}

/**
 * Goes through aliases, type parameters, indexed access and conditional types, as far as the way is certain.
 * From `User['email']` it leads past the field `email: Mail` and the alias `type Mail = string` to `string`.
 */
export function followAliases(reflector: Reflector, start: WrittenType): FollowedType {
  const trail: Trail = { aliases: [], aliasBindings: new Map(), ruleSources: [] }
  const isOutermostCall = steps === 0
  try {
    let current = start
    while (true) {
      steps++
      if (steps >= maxSteps || trail.aliases.length >= maxAliases) break
      if (current.member) trail.ruleSources.push(current.member)
      const next = step(reflector, current, trail)
      if (!next) break
      current = current.isIndirect ? asIndirect(next) : next
    }
    return { ...writtenPart(current, current.node), key: current.key, ...trail }
  } finally {
    if (isOutermostCall) steps = 0
  }
}

/** What a written type stands for, one step further in. Nothing, where the way ends. */
function step(reflector: Reflector, written: WrittenType, trail: Trail): WrittenType | undefined {
  const { node } = written
  if (written.key !== undefined) return undefined
  if (isWrapper(node)) return writtenPart(written, node.type)
  if (is.isIndexedAccessTypeNode(node)) return followIndexedAccess(reflector, written, node)
  if (is.isConditionalTypeNode(node)) return chosenBranch(reflector, written, node)
  if (is.isTypeQueryNode(node)) return undefined
  const argument = boundArgument(written)
  if (argument) return argument

  const symbol = referencedSymbol(reflector, node)
  if (!symbol) return undefined
  if (symbol.flags & SymbolFlags.TypeParameter) return controllerArgument(reflector, symbol)
  if (!(symbol.flags & SymbolFlags.TypeAlias)) return undefined
  if (isBuiltIn(symbol)) return narrowedArgument(reflector, written, symbol)
  return enterAlias(reflector, written, symbol, trail)
}

/** `(T)`, `readonly T[]`, and a tuple's `name: T` and `T?`. */
function isWrapper(node: Node): node is Node & { type: Node } {
  if (is.isTypeOperatorNode(node)) return node.operator === SyntaxKind.ReadonlyKeyword
  return is.isParenthesizedTypeNode(node) || is.isNamedTupleMember(node) || is.isOptionalTypeNode(node)
}

/** `User` for the `T` of `class Crud<T>`, while a controller that `extends Crud<User>` is being read. */
function controllerArgument(reflector: Reflector, parameter: Symbol): WrittenType | undefined {
  const { controller } = reflector
  if (!controller) return undefined
  const base = parameter.declarations[0]?.resolve()?.parent
  if (!base || !is.isClassDeclaration(base)) return undefined
  const argument = bindingsOf(reflector, { node: controller }, base)?.get(parameter.name)
  return argument && asIndirect(argument)
}

/** `Mail` for `NonNullable<Mail>` and for `Awaited<Promise<Mail>>`. */
function narrowedArgument(
  reflector: Reflector,
  written: WrittenType,
  alias: Symbol,
): WrittenType | undefined {
  const [argument] = argumentsOf(written)
  if (!argument || !narrowingAliases.has(alias.name)) return undefined
  const promised = writtenTypeArgument(followAliases(reflector, argument), 'Promise')
  return asIndirect(promised ?? argument)
}

/** The right side of the alias that a written type names. The alias is noted in `trail`. */
function enterAlias(
  reflector: Reflector,
  written: WrittenType,
  symbol: Symbol,
  trail: Trail,
): WrittenType | undefined {
  if (isIntAlias(symbol) || derivesFromValue(written, symbol)) return undefined
  if (namesSchema(reflector, written)) return undefined
  const alias = aliasDeclarationOf(symbol)
  if (!alias) return undefined
  const bindings = bind(alias, argumentsOf(written))
  if (written.isIndirect || trail.aliases.includes(alias)) trail.ruleSources.push(alias)
  trail.aliases.push(alias)
  if (!trail.aliasBindings.has(alias)) trail.aliasBindings.set(alias, bindings)
  return { node: alias.type, bindings }
}

/** True for `InferSelectModel<typeof users>`. What a package makes of a value has no written rules inside. */
function derivesFromValue(written: WrittenType, alias: Symbol): boolean {
  const [argument] = argumentsOf(written)
  if (!argument) return false
  return isFromPackage(alias) && is.isTypeQueryNode(argument.node)
}
