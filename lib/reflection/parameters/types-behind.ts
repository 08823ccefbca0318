import { type Node, type ParameterDeclaration, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags } from 'typescript/sync'
import type { Owner } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction, isGeneric } from '../checker/syntax.js'
import { resolveName } from '../types/written-type.js'
import { declarationsOf, referredBy } from './marker-syntax.js'

export function basesOf({ heritageClauses }: Owner): Node[] {
  return [...(heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types ?? [])]
}

/** All syntax that has a say in a parameter's type. `argumentFor` gives what a type parameter stands for, if known. */
export function typesBehind(
  reflector: Reflector,
  parameter: ParameterDeclaration,
  chain: Owner[],
  argumentFor: (typeParameter: Node) => Node | undefined,
): Node[] {
  // An arrow function's parameter may take its type from the property that holds the function.
  const own = parameter.type ?? (parameter.parent.parent as { type?: Node }).type
  const types = new Set(own ? [own] : [])
  const visit = (node: Node): void => {
    const symbol = referredBy(reflector, node)
    if (symbol && symbol.flags & SymbolFlags.TypeParameter) {
      const argument = argumentFor(declarationsOf(symbol)[0]!)
      for (const type of argument ? [argument] : mixinArguments(reflector, chain)) types.add(type)
    }
    node.forEachChild(visit)
  }
  if (isGeneric(parameter)) for (const type of types) visit(type)
  return [...types]
}

/** The type arguments in the expressions that make the base classes, as in `extends crud<Id>()`. */
function mixinArguments(reflector: Reflector, chain: Owner[]): Node[] {
  const found: Node[] = []
  const expressions = new Set(
    chain.flatMap(basesOf).map((base) => (base as Node & { expression: Node }).expression),
  )
  const visit = (node: Node): void => {
    if (isFunction(node) || is.isClassExpression(node)) return
    found.push(...((node as { typeArguments?: readonly Node[] }).typeArguments ?? []))
    const declaration = is.isIdentifier(node)
      ? resolveName(reflector, node)?.valueDeclaration?.resolve()
      : undefined
    if (declaration && is.isVariableDeclaration(declaration) && declaration.initializer)
      expressions.add(declaration.initializer)
    node.forEachChild(visit)
  }
  for (const expression of expressions) visit(expression)
  return found
}
