import { type Node, type SourceFile, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction } from '../checker/syntax.js'
import { destructuredProperty } from '../names/expression-syntax.js'
import { functionOf, isStatic } from '../names/function-syntax.js'
import { accessorNames } from '../names/project-search.js'

const throwingKinds = new Set([
  SyntaxKind.ThrowStatement,
  SyntaxKind.CallExpression,
  SyntaxKind.NewExpression,
  SyntaxKind.TaggedTemplateExpression,
])

/**
 * The places where a function may throw: `throw` statements, calls, and uses of what may be a getter or a setter.
 * Those of the functions and classes inside it are left out.
 */
export function throwPointsOf(reflector: Reflector, code: Node): Node[] {
  return reflector.memo(throwPointsOf, code, () => {
    const accessors = accessorNames(reflector)
    const points: Node[] = []
    const visit = (node: Node): void => {
      if (isFunction(node) || isClass(node)) return
      if (throwingKinds.has(node.kind) || mayRunAccessor(node, accessors)) points.push(node)
      node.forEachChild(visit)
    }
    evaluatedParts(code).forEach(visit)
    return points
  })
}

function mayRunAccessor(node: Node, accessors: ReadonlySet<string>): boolean {
  if (accessors.size === 0) return false
  const name = accessedProperty(node)
  return name !== undefined && accessors.has(name)
}

/** `name` for `user.name`, and for the element in `const { name } = user`. */
export function accessedProperty(node: Node): string | undefined {
  if (is.isPropertyAccessExpression(node)) return node.name.text
  if (is.isBindingElement(node)) return destructuredProperty(node)
  return undefined
}

/** What a call of a function, or `new` of a class, evaluates: field initializers, defaults of parameters, the body. */
function evaluatedParts(code: Node): Node[] {
  const { parameters = [], body } = functionOf(code) ?? {}
  const members: readonly Node[] = isClass(code) ? code.members : []
  const fields = members.filter(is.isPropertyDeclaration).filter((field) => !isStatic(field))
  const initializers = [...fields, ...parameters].map(({ initializer }) => initializer)
  return [...initializers, body].filter((part) => part !== undefined)
}

/** The functions and classes at the top of a file, and the methods of those classes. */
export function topLevelCode({ statements }: SourceFile): Node[] {
  return statements.flatMap(declaredValues).flatMap((node) => {
    if (isClass(node)) return [node, ...node.members.filter(isFunction)]
    return isFunction(node) ? [node] : []
  })
}

function declaredValues(statement: Node): Node[] {
  if (!is.isVariableStatement(statement)) return [statement]
  return statement.declarationList.declarations
    .map(({ initializer }) => initializer)
    .filter((initializer) => initializer !== undefined)
}
