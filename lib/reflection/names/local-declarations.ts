import { type Identifier, type Node, NodeFlags, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { findAll, isFunction, nameOf } from '../checker/syntax.js'
import { isReference } from './expression-syntax.js'

/** The parts through which a node may declare names. Each kind of node has a few of them. */
interface DeclaringParts {
  name?: Node
  statements?: readonly Node[]
  parameters?: readonly Node[]
  typeParameters?: readonly Node[]
  elements?: readonly Node[]
  initializer?: Node
}

/** What one scope declares. */
interface ScopeNames {
  values: Map<string, Node[]>
  types: Set<string | undefined>
}

const loops = new Set([SyntaxKind.ForStatement, SyntaxKind.ForOfStatement, SyntaxKind.ForInStatement])

/** These merge with others of their name, so the code inside them also sees what is declared elsewhere. */
const mergingScopes = new Set([SyntaxKind.ModuleBlock, SyntaxKind.EnumDeclaration])

const scopeKinds = new Set([
  ...loops,
  ...mergingScopes,
  SyntaxKind.SourceFile,
  SyntaxKind.Block,
  SyntaxKind.CaseBlock,
  SyntaxKind.CatchClause,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.ClassExpression,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.MappedType,
  SyntaxKind.ConditionalType,
  SyntaxKind.FunctionType,
  SyntaxKind.ConstructorType,
  SyntaxKind.MethodSignature,
  SyntaxKind.CallSignature,
  SyntaxKind.ConstructSignature,
  SyntaxKind.IndexSignature,
])

/**
 * The declarations of the value that a name refers to, if its own file has them. An import, a global and
 * anything but an identifier have none. This takes no question to the checker.
 */
export function localDeclarations(name: Node): Node[] {
  if (!is.isIdentifier(name)) return []
  const { text } = name
  for (let scope = scopeAround(name); scope; scope = scopeAround(scope)) {
    const declarations = namesIn(scope).values.get(text)
    if (declarations) return declarations
  }
  return []
}

/**
 * The nearest scope that may declare a name, as a value or as a type, and so shadows any outer one.
 * For the last `User` in `function find<User>(): User`, that is the function.
 */
export function declaringScope(name: Identifier): Node | undefined {
  const { text } = name
  for (let scope = scopeAround(name); scope; scope = scopeAround(scope)) {
    if (mergingScopes.has(scope.kind)) return scope
    const { values, types } = namesIn(scope)
    if (values.has(text) || types.has(text)) return scope
  }
  return undefined
}

/** Every place where a variable or a parameter is read or written. */
export function referencesTo(declaration: Node): Identifier[] {
  const { name } = declaration as DeclaringParts
  if (!name || !is.isIdentifier(name)) return []
  return findAll(scopeAround(declaration)!, is.isIdentifier)
    .filter((each) => each.text === name.text)
    .filter(isReference)
    .filter((each) => localDeclarations(each).includes(declaration))
}

function scopeAround(node: Node): Node | undefined {
  for (let outer: Node | undefined = node.parent; outer; outer = outer.parent) {
    if (scopeKinds.has(outer.kind) || isFunction(outer)) return outer
  }
  return undefined
}

const namesByScope = new WeakMap<Node, ScopeNames>()

function namesIn(scope: Node): ScopeNames {
  const known = namesByScope.get(scope)
  if (known) return known

  const values = new Map<string, Node[]>()
  for (const declaration of valueDeclarationsIn(scope).flatMap(bindingsOf)) {
    const name = nameOf(declaration)!
    const earlier = values.get(name) ?? []
    values.set(name, [...earlier, declaration])
  }
  const names = { values, types: new Set(typeDeclarationsIn(scope).map(nameOf)) }
  namesByScope.set(scope, names)
  return names
}

function valueDeclarationsIn(scope: Node): readonly Node[] {
  if (is.isCatchClause(scope)) return scope.variableDeclaration ? [scope.variableDeclaration] : []
  if (loops.has(scope.kind)) return loopVariables(scope)
  if (is.isClassExpression(scope)) return [scope]

  const { parameters } = scope as DeclaringParts
  if (!parameters) return statementsIn(scope).filter((statement) => !declaresOnlyType(statement))
  // The name of `const run = function again() {}` holds only inside the function.
  const itself = is.isFunctionExpression(scope) ? [scope] : []
  return [...parameters, ...itself, ...hoistedVariables(scope)]
}

function typeDeclarationsIn(scope: Node): readonly Node[] {
  if (is.isMappedTypeNode(scope)) return [scope.typeParameter]
  if (is.isConditionalTypeNode(scope))
    return findAll(scope, is.isInferTypeNode).map(({ typeParameter }) => typeParameter)
  const { typeParameters = [] } = scope as DeclaringParts
  return [...typeParameters, ...statementsIn(scope).filter(declaresOnlyType)]
}

function declaresOnlyType(node: Node): boolean {
  return is.isInterfaceDeclaration(node) || is.isTypeAliasDeclaration(node)
}

function statementsIn(scope: Node): readonly Node[] {
  if (is.isCaseBlock(scope)) return scope.clauses.flatMap(statementsIn)
  return (scope as DeclaringParts).statements ?? []
}

function loopVariables(loop: Node): Node[] {
  const { initializer } = loop as DeclaringParts
  if (!initializer || !is.isVariableDeclarationList(initializer)) return []
  return [initializer]
}

/** A `var` holds in its whole function, also outside the block that declares it. */
function hoistedVariables(owner: Node): Node[] {
  if (!owner.getText().includes('var ')) return []
  const lists = findAll(owner, is.isVariableDeclarationList, (node) => !isFunction(node))
  return lists.filter(({ flags }) => !(flags & NodeFlags.BlockScoped))
}

/** The nodes that each declare one name. `const { a, b } = pair, c = 1` has three. */
function bindingsOf(node: Node): Node[] {
  if (is.isVariableStatement(node)) return bindingsOf(node.declarationList)
  if (is.isVariableDeclarationList(node)) return node.declarations.flatMap(bindingsOf)

  const { name } = node as DeclaringParts
  if (!name) return []
  if (is.isIdentifier(name)) return [node]
  const { elements = [] } = name as DeclaringParts
  return elements.flatMap(bindingsOf)
}
