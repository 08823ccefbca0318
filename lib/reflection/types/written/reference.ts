import type { Node, TypeParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { importKey, withoutAlias } from '../../checker/imports.js'
import type { Reflector } from '../../checker/reflector.js'
import { type Hint, within } from '../type-hint.js'

export function resolveName(reflector: Reflector, name: Node): Symbol | undefined {
  let scope = name.parent
  while (!is.isSourceFile(scope) && !is.isBlock(scope) && !is.isModuleBlock(scope)) {
    if (parametersOf(scope).length > 0 || is.isMappedTypeNode(scope)) break
    scope = scope.parent
  }
  const imported =
    is.isSourceFile(scope) && is.isIdentifier(name) && !mayBeShadowed(name) && importKey(reflector, name)
  const place = imported || `${name.getSourceFile().fileName}:${scope.kind}:${scope.pos}:${name.getText()}`
  const key = `${place}:${name.parent.kind}`
  return reflector.memo(resolveName, key, () => {
    const symbol = reflector.checker.getSymbolAtLocation(name)
    return symbol && withoutAlias(reflector, symbol)
  })
}

/** By `infer`, or by a parameter if it names a value. */
function mayBeShadowed(name: Node): boolean {
  const isType = is.isTypeReferenceNode(name.parent)
  for (let outer = name.parent; !is.isSourceFile(outer); outer = outer.parent)
    if (is.isConditionalTypeNode(outer) || (!isType && 'parameters' in outer && outer.parameters)) return true
  return false
}

function nameIn(node: Node): Node | undefined {
  if (is.isTypeReferenceNode(node)) return node.typeName
  if (is.isTypeQueryNode(node)) return node.exprName
  if (is.isImportTypeNode(node)) return node.qualifier
  const named = is.isExpressionWithTypeArguments(node) ? node.expression : node
  return is.isIdentifier(named) || is.isPropertyAccessExpression(named) ? named : undefined
}

/** What a reference names: in a type, after `typeof`, or after `extends`. */
export function referencedSymbol(reflector: Reflector, node: Node): Symbol | undefined {
  const name = nameIn(node)
  return name && resolveName(reflector, name)
}

export function argumentsOf(hint: Hint): Hint[] {
  const { typeArguments = [] } = hint.node as { typeArguments?: readonly Node[] }
  return typeArguments.map((node) => within(hint, node))
}

export function parametersOf(declaration: Node): readonly TypeParameterDeclaration[] {
  return (declaration as { typeParameters?: readonly TypeParameterDeclaration[] }).typeParameters ?? []
}

/** The type parameters of a declaration, each with its argument or its default. */
export function bind(declaration: Node, given: (Hint | undefined)[]): Map<string, Hint> {
  const bindings = new Map<string, Hint>()
  parametersOf(declaration).forEach(({ name, defaultType }, index) => {
    const byDefault = defaultType && { node: defaultType, bindings: new Map(bindings), lent: true }
    const hint = index < given.length ? given[index] : byDefault
    if (hint) bindings.set(name.text, hint)
  })
  return bindings
}
