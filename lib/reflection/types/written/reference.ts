import type { Node, TypeParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { importKey, withoutAlias } from '../../checker/imports.js'
import type { Reflector } from '../../checker/reflector.js'
import { type WrittenType, writtenPart } from '../written-type.js'

export function resolveName(reflector: Reflector, name: Node): Symbol | undefined {
  return reflector.memo(resolveName, `${meaningKey(reflector, name)}:${name.parent.kind}`, () => {
    const symbol = reflector.checker.getSymbolAtLocation(name)
    return symbol && withoutAlias(reflector, symbol)
  })
}

/** The same only for names that surely mean the same. */
function meaningKey(reflector: Reflector, name: Node): string {
  const { fileName } = name.getSourceFile()
  if (mayBeShadowed(name)) return `${fileName}@${name.pos}:${name.end}`
  let scope = name.parent
  while (!is.isSourceFile(scope) && !is.isBlock(scope) && !is.isModuleBlock(scope)) {
    if (parametersOf(scope).length > 0 || is.isMappedTypeNode(scope)) break
    scope = scope.parent
  }
  const imported = is.isSourceFile(scope) && is.isIdentifier(name) && importKey(reflector, name)
  // A file and its first statement start at the same position.
  return imported || `${fileName}:${scope.kind}:${scope.pos}:${name.getText()}`
}

/** By `infer`, or by a parameter if it names a value. */
function mayBeShadowed(name: Node): boolean {
  const isType = is.isTypeReferenceNode(name.parent)
  const declares = (node: Node): boolean => node.getText().includes(name.getText().split('.')[0]!.trim())
  for (let outer = name.parent; !is.isSourceFile(outer); outer = outer.parent) {
    if (is.isConditionalTypeNode(outer) && declares(outer.extendsType)) return true
    const { parameters } = outer as { parameters?: readonly (Node & { name: Node })[] }
    if (!isType && parameters?.some((parameter) => declares(parameter.name))) return true
  }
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

export function argumentsOf(writtenType: WrittenType): WrittenType[] {
  const { typeArguments = [] } = writtenType.node as { typeArguments?: readonly Node[] }
  return typeArguments.map((node) => writtenPart(writtenType, node))
}

export function parametersOf(declaration: Node): readonly TypeParameterDeclaration[] {
  return (declaration as { typeParameters?: readonly TypeParameterDeclaration[] }).typeParameters ?? []
}

/** The type parameters of a declaration, each with its argument or its default. */
export function bind(declaration: Node, given: (WrittenType | undefined)[]): Map<string, WrittenType> {
  const bindings = new Map<string, WrittenType>()
  parametersOf(declaration).forEach(({ name, defaultType }, index) => {
    const byDefault = defaultType && { node: defaultType, bindings: new Map(bindings), isIndirect: true }
    const writtenType = index < given.length ? given[index] : byDefault
    if (writtenType) bindings.set(name.text, writtenType)
  })
  return bindings
}
