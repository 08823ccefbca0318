import type { Node, TypeParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import type { Reflector } from '../../checker/reflector.js'
import { typeArgumentNodes } from '../../checker/syntax.js'
import { resolveName } from '../../names/resolve-name.js'
import { type WrittenType, writtenPart } from '../written-type.js'

/** The symbol that `User` stands for in `User<T>`, `typeof User`, `import('./user.js').User` or `extends User`. */
export function referencedSymbol(reflector: Reflector, node: Node): Symbol | undefined {
  const name = nameIn(node)
  return name && resolveName(reflector, name)
}

/** The node of that name. */
export function nameIn(node: Node): Node | undefined {
  if (is.isTypeReferenceNode(node)) return node.typeName
  if (is.isTypeQueryNode(node)) return node.exprName
  if (is.isImportTypeNode(node)) return node.qualifier
  const expression = is.isExpressionWithTypeArguments(node) ? node.expression : node
  // The base in `extends Timestamped(User)` is a call, and has no name.
  const isName = is.isIdentifier(expression) || is.isPropertyAccessExpression(expression)
  return isName ? expression : undefined
}

/** `User` and `'email'` for `Pick<User, 'email'>`. */
export function argumentsOf(written: WrittenType): WrittenType[] {
  return typeArgumentNodes(written.node).map((node) => writtenPart(written, node))
}

/** `Item` for `interface Page<Item>`. */
export function parametersOf(declaration: Node): readonly TypeParameterDeclaration[] {
  return (declaration as { typeParameters?: readonly TypeParameterDeclaration[] }).typeParameters ?? []
}

/**
 * What each type parameter of a declaration stands for: its argument, or else its default. For
 * `Pair<Mail>` with `type Pair<A, B = A>`, `A` is `Mail`, and `B` is the default `A`, which is read as `Mail` in turn.
 */
export function bind(
  declaration: Node,
  typeArguments: (WrittenType | undefined)[],
): Map<string, WrittenType> {
  const bindings = new Map<string, WrittenType>()
  for (const [index, { name, defaultType }] of parametersOf(declaration).entries()) {
    const argument = typeArguments[index]
    const isOmitted = index >= typeArguments.length
    if (argument) bindings.set(name.text, argument)
    else if (isOmitted && defaultType)
      bindings.set(name.text, { node: defaultType, bindings: new Map(bindings), isIndirect: true })
  }
  return bindings
}
