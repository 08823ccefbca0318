import type { Node, ParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags } from 'typescript/sync'
import { extendsEntries, isClass, type Owner } from '../checker/class-chain.js'
import { declarationsOf } from '../checker/declarations.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction, isGeneric, typeArgumentNodes } from '../checker/syntax.js'
import { resolveName } from '../names/resolve-name.js'
import type { BoundParameters } from './bound-type-node.js'
import { referredBy } from './marker-syntax.js'

/**
 * Every annotation that has a say in a parameter's type. For `id: Id` in `class Crud<Id>`, those are `Id` itself
 * and the `Path<int>` of a controller's `extends Crud<Path<int>>`.
 */
export function typesBehind(
  reflector: Reflector,
  parameter: ParameterDeclaration,
  chain: Owner[],
  bindings: BoundParameters,
): Node[] {
  // An arrow function's parameter may take its type from the property that holds the function.
  const annotation = parameter.type ?? (parameter.parent.parent as { type?: Node }).type
  if (!annotation) return []
  if (!isGeneric(parameter)) return [annotation]

  const types = new Set([annotation])
  const visit = (node: Node): void => {
    const symbol = referredBy(reflector, node)
    if (symbol && symbol.flags & SymbolFlags.TypeParameter) {
      const argument = bindings.get(declarationsOf(symbol)[0]!)
      const candidates = argument ? [argument.node] : mixinArguments(reflector, chain)
      for (const candidate of candidates) types.add(candidate)
    }
    node.forEachChild(visit)
  }
  // The loop also reaches the types that `visit` adds.
  for (const type of types) visit(type)
  return [...types]
}

/** The type arguments in the expressions that make the base classes, as in `extends crud<Id>()`. */
function mixinArguments(reflector: Reflector, chain: Owner[]): Node[] {
  const found: Node[] = []
  // What an interface extends is a type, and no expression.
  const bases: Node[] = chain.filter(isClass).flatMap(extendsEntries)
  const expressions = new Set(bases.map((base) => (base as Node & { expression: Node }).expression))
  const visit = (node: Node): void => {
    if (isFunction(node) || is.isClassExpression(node)) return
    found.push(...typeArgumentNodes(node))
    const initializer = initializerBehind(reflector, node)
    if (initializer) expressions.add(initializer)
    node.forEachChild(visit)
  }
  for (const expression of expressions) visit(expression)
  return found
}

/** `crud<Id>()` for the name `Base`, after `const Base = crud<Id>()`. */
function initializerBehind(reflector: Reflector, node: Node): Node | undefined {
  if (!is.isIdentifier(node)) return undefined
  const declaration = resolveName(reflector, node)?.valueDeclaration?.resolve()
  return declaration && is.isVariableDeclaration(declaration) ? declaration.initializer : undefined
}
