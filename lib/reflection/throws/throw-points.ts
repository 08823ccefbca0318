import { type Node, type SourceFile, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, hasModifier, isFunction, unwrap } from '../checker/syntax.js'
import { textIndex } from './app-files.js'

interface Code extends Node {
  body?: Node
  parameters?: readonly Node[]
  asteriskToken?: Node
}

const siteKinds = new Set([
  SyntaxKind.ThrowStatement,
  SyntaxKind.CallExpression,
  SyntaxKind.NewExpression,
  SyntaxKind.TaggedTemplateExpression,
])

/** The function whose parameters a call fills: for a class, its own constructor. */
export function functionOf(code: Node): Code | undefined {
  return isClass(code)
    ? code.members.find((member) => is.isConstructorDeclaration(member) && member.body)
    : code
}

/** Its body runs, and so throws, only after the call has returned. */
export function isDeferred(code: Code): boolean {
  return hasModifier(code, SyntaxKind.AsyncKeyword) || code.asteriskToken !== undefined
}

/** What a call of this function, or `new` of this class, evaluates. */
function partsOf(code: Node): Node[] {
  const { parameters = [], body } = functionOf(code) ?? {}
  const fields = isClass(code)
    ? code.members.filter(
        (member) => is.isPropertyDeclaration(member) && !hasModifier(member, SyntaxKind.StaticKeyword),
      )
    : []
  const initializers = [...fields, ...parameters].map((each) => (each as { initializer?: Node }).initializer)
  return [...initializers, body].filter((part) => part !== undefined)
}

/** The name in `user.name`, or in `const { name } = user`. */
export function propertyReadBy(node: Node): string | undefined {
  if (is.isPropertyAccessExpression(node)) return node.name.text
  if (!is.isBindingElement(node) || !is.isObjectBindingPattern(node.parent)) return undefined
  return ((node.propertyName ?? node.name) as { text?: string }).text
}

/** The places where a function may throw: statements, calls and accessors, but not those of functions inside it. */
export function throwPointsOf(reflector: Reflector, code: Node): Node[] {
  return reflector.memo(throwPointsOf, code, () => {
    const { accessors } = textIndex(reflector)
    const sites: Node[] = []
    const visit = (node: Node): void => {
      if (isFunction(node) || isClass(node)) return
      if (siteKinds.has(node.kind) || (accessors.size > 0 && accessors.has(propertyReadBy(node) ?? '')))
        sites.push(node)
      node.forEachChild(visit)
    }
    partsOf(code).forEach(visit)
    return sites
  })
}

/** The functions and classes at the top of a file, and the members of those classes. */
export function codeIn({ statements }: SourceFile): Node[] {
  const declared = statements.flatMap((statement): Node[] =>
    is.isVariableStatement(statement)
      ? statement.declarationList.declarations.flatMap(({ initializer }) => initializer ?? [])
      : [statement],
  )
  return declared.flatMap((node) =>
    isClass(node) ? [node, ...node.members.filter(isFunction)] : isFunction(node) ? [node] : [],
  )
}

/** The expression that names what a site runs. */
export function calledExpression(site: Node): Node {
  if (is.isTaggedTemplateExpression(site)) return unwrap(site.tag)
  return is.isCallExpression(site) || is.isNewExpression(site) ? unwrap(site.expression) : site
}

export function argumentsOf(site: Node): readonly Node[] | undefined {
  return is.isCallExpression(site) || is.isNewExpression(site) ? (site.arguments ?? []) : undefined
}

export function returnedBy({ body }: Code): Node[] {
  if (!body || !is.isBlock(body)) return body ? [body] : []
  return findAll(body, is.isReturnStatement, (node) => !isFunction(node)).flatMap(
    ({ expression }) => expression ?? [],
  )
}
