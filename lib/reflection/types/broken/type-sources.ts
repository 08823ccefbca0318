import { type IndexedAccessTypeNode, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { isAppFile } from '../../../files/is-app-file.js'
import { extendsEntries, isOwner } from '../../checker/class-chain.js'
import { declarationsOf } from '../../checker/declarations.js'
import type { Reflector } from '../../checker/reflector.js'
import { isFunction, isGeneric, typeArgumentNodes } from '../../checker/syntax.js'
import { unionMembers } from '../../checker/type-parts.js'
import { appDeclaration } from '../../names/app-code.js'
import { operandsOf, sourceOfItems } from '../../names/expression-syntax.js'
import { returnedBy, yieldedBy } from '../../names/function-syntax.js'
import { localDeclarations } from '../../names/local-declarations.js'
import { resolveName } from '../../names/resolve-name.js'
import { referencedSymbol } from '../written/reference.js'

/** The parts through which a declaration gets its type. Each kind of declaration has a few of them. */
interface DeclarationParts {
  type?: Node
  initializer?: Node
  body?: Node
}

const variableKinds = new Set([
  SyntaxKind.VariableDeclaration,
  SyntaxKind.Parameter,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.PropertySignature,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.EnumMember,
])

/** These have the type that they write last: `User` in `type A = User`, `find(): User` and `() => User`. */
const annotatedKinds = new Set([
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.IndexSignature,
  SyntaxKind.MethodSignature,
  SyntaxKind.FunctionType,
  SyntaxKind.ConstructorType,
])

/**
 * The code from which the compiler makes the type of an annotation, a declaration or an expression, one step away.
 * The fields of an object are left out, since each is looked at when it is read.
 */
export function typeSourcesOf(reflector: Reflector, node: Node): Node[] {
  return reflector.memo(typeSourcesOf, node, () =>
    findSources(reflector, node).filter((source) => source !== undefined),
  )
}

/** True for `User`, `typeof user`, `import('./user.js').User` and the `User` of `extends User`. */
export function isTypeName(node: Node): boolean {
  if (is.isTypeReferenceNode(node) || is.isTypeQueryNode(node)) return true
  return is.isImportTypeNode(node) || is.isExpressionWithTypeArguments(node)
}

export function isValueName(node: Node): boolean {
  return is.isIdentifier(node) || is.isPropertyAccessExpression(node)
}

function findSources(reflector: Reflector, node: Node): readonly (Node | undefined)[] {
  if (isTypeName(node)) return ofTypeName(reflector, node)
  if (is.isIndexedAccessTypeNode(node))
    return [node.objectType, node.indexType, ...indexedMembers(reflector, node)]
  if (isOwner(node)) return [...extendsEntries(node), ...keySourcesIn(node.members)]
  if (is.isTypeLiteralNode(node)) return keySourcesIn(node.members)
  if (is.isObjectLiteralExpression(node)) return keySourcesIn(node.properties)
  if (is.isEnumDeclaration(node)) return node.members
  if (is.isTypeParameterDeclaration(node))
    return [is.isMappedTypeNode(node.parent) ? node.constraint : node.defaultType]
  if (is.isShorthandPropertyAssignment(node)) return [node.name]
  if (is.isBindingElement(node)) return [node.parent.parent, ...boundMembers(reflector, node)]

  const { type, initializer, body } = node as DeclarationParts
  if (annotatedKinds.has(node.kind)) return [type]
  if (variableKinds.has(node.kind)) return [type ?? initializer ?? sourceOfItems(node)]
  if (isFunction(node)) return type || !body ? [type] : [...returnedBy(node), ...yieldedBy(body)]
  if (is.isTypeNode(node) || is.isTemplateLiteralTypeSpan(node)) return innerTypeNodes(node)
  return ofExpression(reflector, node)
}

function ofTypeName(reflector: Reflector, node: Node): Node[] {
  const typeArguments = typeArgumentNodes(node)
  // The base in `extends Timestamped(User)`.
  if (is.isExpressionWithTypeArguments(node) && is.isCallExpression(node.expression))
    return [node.expression, ...typeArguments]
  const declarations = declarationsToEnter(reflector, referencedSymbol(reflector, node), node)
  const isAskedForParameters = /^(?:Constructor)?Parameters</.test(node.parent.getText())
  const parameters = isAskedForParameters ? declarations.flatMap(parametersIn) : []
  return [...declarations, ...parameters, ...typeArguments]
}

function parametersIn(declaration: Node): readonly Node[] {
  const { type, initializer } = declaration as DeclarationParts
  const signature = isFunction(declaration) ? declaration : (type ?? initializer)
  return (signature as { parameters?: readonly Node[] } | undefined)?.parameters ?? []
}

/** A package's declarations are many and seldom wrong. They are entered only where the compiler has given up on `use`. */
function declarationsToEnter(reflector: Reflector, symbol: Symbol | undefined, use: Node): Node[] {
  if (!symbol) return []
  const isOfPackage = symbol.declarations.some(({ path }) => !isAppFile(path))
  const mayHaveFailed = isOfPackage && (!isTypeName(use) || !isAppFile(use.getSourceFile().fileName))
  if (mayHaveFailed && reflector.typeAt(use).isErrorType()) return declarationsOf(symbol)
  return symbol.declarations.flatMap((handle) => appDeclaration(handle) ?? [])
}

/** The field `email` for `User['email']`. */
function indexedMembers(reflector: Reflector, { objectType, indexType }: IndexedAccessTypeNode): Node[] {
  const [object, index] = reflector.typesAt([objectType, indexType])
  return unionMembers(index!)
    .flatMap((key) => (key.isStringLiteralType() ? (object!.getProperty(key.value)?.declarations ?? []) : []))
    .flatMap((handle) => appDeclaration(handle) ?? [])
}

/** The field `rows` for `const { rows } = result`. */
function boundMembers(reflector: Reflector, element: Node & { name?: Node; propertyName?: Node }): Node[] {
  const key = (element.propertyName ?? element.name)?.getText() ?? ''
  const declarations = reflector.typeAt(element.parent).getProperty(key)?.declarations ?? []
  return declarations.flatMap((handle) => appDeclaration(handle) ?? [])
}

/** What decides an object's keys, beside its plain names: `...rest`, `[key: string]: T` and the `KEY` of `[KEY]: T`. */
function keySourcesIn(members: readonly Node[]): Node[] {
  return members.flatMap((member) => {
    if (is.isSpreadAssignment(member)) return [member.expression]
    if (member.kind === SyntaxKind.IndexSignature) return [member]
    const { name } = member as { name?: Node }
    const isMethod = isFunction(member) || is.isMethodSignatureDeclaration(member)
    return name && is.isComputedPropertyName(name) && !isMethod ? [name.expression] : []
  })
}

function innerTypeNodes(node: Node): Node[] {
  const inner: Node[] = []
  node.forEachChild((child) => {
    if (!is.isIdentifier(child)) inner.push(child)
  })
  return inner
}

function ofExpression(reflector: Reflector, node: Node): readonly (Node | undefined)[] {
  if (is.isIdentifier(node)) {
    const local = localDeclarations(node)
    return local.length > 0
      ? local
      : declarationsToEnter(reflector, resolveName(reflector, node), useOf(node))
  }
  if (is.isPropertyAccessExpression(node)) {
    const members = declarationsToEnter(reflector, resolveName(reflector, node), useOf(node))
    return standsAlone(members) ? members : [...members, node.expression]
  }
  if (is.isCallExpression(node) || is.isNewExpression(node)) {
    const callee = node.expression
    // A generic function, such as `Object.assign`, passes on the types of what it is given.
    const passed = standsAlone(typeSourcesOf(reflector, callee)) ? [] : (node.arguments ?? [])
    return [callee, ...typeArgumentNodes(node), ...passed]
  }
  const isCast = is.isAsExpression(node) || node.kind === SyntaxKind.TypeAssertionExpression
  const { type } = node as DeclarationParts
  if (isCast && type!.getText() !== 'const') return [type]
  return operandsOf(node)
}

/** Whether these declarations give a type by themselves, whatever they are called on or with. */
function standsAlone(declarations: Node[]): boolean {
  const isPlain = (declaration: Node): boolean =>
    !is.isExpression(declaration) && !isGeneric((declaration as DeclarationParts).initializer ?? declaration)
  return declarations.length > 0 && declarations.every(isPlain)
}

/** `await find()` for its `find`. */
function useOf(name: Node): Node {
  const { parent } = name
  const isCalled = is.isCallExpression(parent) && parent.expression === name
  return isCalled || is.isAwaitExpression(parent) ? useOf(parent) : name
}
