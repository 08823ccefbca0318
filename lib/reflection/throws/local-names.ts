import { type Expression, type Identifier, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { findAll, isFunction, unwrap } from '../checker/syntax.js'

interface Parts {
  name?: Node
  statements?: readonly Node[]
  parameters?: readonly Node[]
  elements?: readonly Node[]
  initializer?: Node
}

const tables = new WeakMap<Node, Map<string, Node[]>>()
const loops = new Set([SyntaxKind.ForStatement, SyntaxKind.ForOfStatement, SyntaxKind.ForInStatement])

/** The declarations that have a name of their own in this one: itself, or the elements of its pattern. */
function bindingsOf(node: Node | undefined): Node[] {
  if (!node) return []
  if (is.isVariableStatement(node)) return bindingsOf(node.declarationList)
  if (is.isVariableDeclarationList(node)) return node.declarations.flatMap(bindingsOf)
  if (is.isInterfaceDeclaration(node) || is.isTypeAliasDeclaration(node)) return []
  const { name } = node as Parts
  if (!name) return []
  return is.isIdentifier(name) ? [node] : ((name as Parts).elements?.flatMap(bindingsOf) ?? [])
}

function declaredBy(scope: Node): Node[] {
  const { statements, parameters = [], initializer } = scope as Parts
  if (is.isCaseBlock(scope)) return scope.clauses.flatMap(declaredBy)
  if (is.isCatchClause(scope)) return bindingsOf(scope.variableDeclaration)
  if (loops.has(scope.kind))
    return initializer && is.isVariableDeclarationList(initializer) ? bindingsOf(initializer) : []
  if (!isFunction(scope)) return statements?.flatMap(bindingsOf) ?? []
  return [...parameters, ...(is.isFunctionExpression(scope) ? [scope] : [])].flatMap(bindingsOf)
}

const scopes = new Set([
  ...loops,
  SyntaxKind.Block,
  SyntaxKind.CaseBlock,
  SyntaxKind.CatchClause,
  SyntaxKind.ModuleBlock,
  SyntaxKind.SourceFile,
])

/** What a name stands for, if its own file declares it. That takes no question to the checker. */
export function localDeclarations({ text, parent }: Identifier): Node[] | undefined {
  for (let scope: Node | undefined = parent; scope; scope = scope.parent) {
    if (!scopes.has(scope.kind) && !isFunction(scope)) continue
    let table = tables.get(scope)
    if (!table) {
      tables.set(scope, (table = new Map()))
      for (const declaration of declaredBy(scope)) {
        const name = ((declaration as Parts).name as Identifier).text
        table.set(name, [...(table.get(name) ?? []), declaration])
      }
    }
    if (table.has(text)) return table.get(text)
  }
  return undefined
}

/** Every place where a variable or a parameter is read or written. */
export function referencesTo(declaration: Node): Identifier[] {
  const { name } = declaration as Parts
  if (!name || !is.isIdentifier(name)) return []
  let scope = declaration.parent
  while (!scopes.has(scope.kind) && !isFunction(scope)) scope = scope.parent
  const isLabel = (node: Node): boolean =>
    (node.parent as Parts).name === node && !is.isShorthandPropertyAssignment(node.parent)
  return findAll(scope, is.isIdentifier).filter(
    (each) => each.text === name.text && !isLabel(each) && localDeclarations(each)?.includes(declaration),
  )
}

/** An expression with the parentheses and casts around it. */
export function outermost(node: Node): Node {
  const { parent } = node
  return unwrap(parent as Expression) === unwrap(node as Expression) ? outermost(parent) : node
}
