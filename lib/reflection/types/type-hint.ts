import { type Node, SyntaxKind, type TypeAliasDeclaration, type VariableDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { isBuiltIn, isFromTypeBox, isIntAlias } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { unwrap } from '../checker/syntax.js'

/**
 * How a type was written. The checker alone decides what the type is, but it forgets three things:
 * the docblock of an alias for a primitive, the schema behind `Static<…>`, and the order of a union.
 */
export interface Hint {
  node: Node
  /** What the type parameters in `node` stand for. */
  bindings?: Map<string, Hint>
}

export interface FollowedHint extends Hint {
  /** The aliases that led to `node`, outermost first. */
  aliases: TypeAliasDeclaration[]
  schema?: VariableDeclaration
}

export function hintOf(declaration: Node | undefined): Hint | undefined {
  const node = (declaration as { type?: Node } | undefined)?.type
  return node && { node }
}

export function resolveName(reflector: Reflector, name: Node): Symbol | undefined {
  let scope = name.parent
  while (!is.isSourceFile(scope) && !is.isBlock(scope) && !is.isModuleBlock(scope)) {
    if ((scope as { typeParameters?: unknown }).typeParameters) break
    scope = scope.parent
  }
  const key = `${name.getSourceFile().fileName}:${scope.pos}:${name.parent.kind}:${name.getText()}`
  return reflector.memo(resolveName, key, () => {
    const symbol = reflector.checker.getSymbolAtLocation(name)
    return symbol && symbol.flags & SymbolFlags.Alias ? reflector.checker.getAliasedSymbol(symbol) : symbol
  })
}

function queriedVariable(reflector: Reflector, node: Node | undefined): VariableDeclaration | undefined {
  while (node && is.isParenthesizedTypeNode(node)) node = node.type
  if (!node || !is.isTypeQueryNode(node)) return undefined
  const declaration = resolveName(reflector, node.exprName)?.valueDeclaration?.resolve()
  return declaration && is.isVariableDeclaration(declaration) ? declaration : undefined
}

export function follow(reflector: Reflector, hint: Hint, aliases: TypeAliasDeclaration[] = []): FollowedHint {
  const { node, bindings } = hint
  const isReadonly = is.isTypeOperatorNode(node) && node.operator === SyntaxKind.ReadonlyKeyword
  if (
    isReadonly ||
    is.isParenthesizedTypeNode(node) ||
    is.isNamedTupleMember(node) ||
    is.isOptionalTypeNode(node)
  ) {
    return follow(reflector, { node: (node as Node & { type: Node }).type, bindings }, aliases)
  }
  if (!is.isTypeReferenceNode(node)) return { ...hint, aliases }
  const bound = bindings?.get(node.typeName.getText())
  if (bound) return follow(reflector, bound, aliases)

  const symbol = resolveName(reflector, node.typeName)
  if (!symbol || !(symbol.flags & SymbolFlags.TypeAlias) || isBuiltIn(symbol) || isIntAlias(symbol))
    return { ...hint, aliases }
  if (isFromTypeBox(symbol)) {
    const [argument] = node.typeArguments ?? []
    const query = argument && follow(reflector, { node: argument, bindings }).node
    return {
      ...hint,
      aliases,
      schema: symbol.name.startsWith('Static') ? queriedVariable(reflector, query) : undefined,
    }
  }
  const alias = symbol.declarations
    .map((each) => each.resolve())
    .find((each) => each && is.isTypeAliasDeclaration(each))
  if (!alias || aliases.includes(alias as TypeAliasDeclaration)) return { ...hint, aliases }
  const { type, typeParameters = [] } = alias as TypeAliasDeclaration
  const inner = new Map<string, Hint>()
  node.typeArguments?.forEach((argument, index) => {
    if (typeParameters[index]) inner.set(typeParameters[index].name.text, { node: argument, bindings })
  })
  return follow(reflector, { node: type, bindings: inner }, [...aliases, alias as TypeAliasDeclaration])
}

/** The hint for the last type argument of one of the named generics, such as the values of a `Record`. */
export function argumentHint(hint: Hint | undefined, ...generics: string[]): Hint | undefined {
  if (!hint || !is.isTypeReferenceNode(hint.node) || !generics.includes(hint.node.typeName.getText()))
    return undefined
  const node = hint.node.typeArguments?.at(-1)
  return node && { node, bindings: hint.bindings }
}

export function itemHint(hint: Hint | undefined): Hint | undefined {
  if (hint && is.isArrayTypeNode(hint.node)) return { node: hint.node.elementType, bindings: hint.bindings }
  return argumentHint(hint, 'Array', 'ReadonlyArray')
}

export function elementHint(hint: Hint | undefined, index: number): Hint | undefined {
  const node = hint && is.isTupleTypeNode(hint.node) ? hint.node.elements[index] : undefined
  return node && { node, bindings: hint?.bindings }
}

/** The literals of a union as they were written, also in `(typeof list)[number]`. */
export function writtenLiterals(reflector: Reflector, hint: Hint): string[] {
  const { node, bindings } = follow(reflector, hint)
  const textOf = (literal: Node): string => (is.isStringLiteral(literal) ? literal.text : literal.getText())
  if (is.isLiteralTypeNode(node)) return [textOf(node.literal)]
  if (is.isUnionTypeNode(node))
    return node.types.flatMap((each) => writtenLiterals(reflector, { node: each, bindings }))
  const list = is.isIndexedAccessTypeNode(node)
    ? queriedVariable(reflector, node.objectType)?.initializer
    : undefined
  const items = list && unwrap(list)
  return items && is.isArrayLiteralExpression(items) ? items.elements.map(textOf) : []
}
