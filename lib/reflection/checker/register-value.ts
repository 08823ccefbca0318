import {
  type ClassLikeDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
  type VariableDeclaration,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { ValueEntry } from '../../manifest/type-node.js'
import { ancestry, constructorWithArguments, isClass } from './class-chain.js'
import { readDefault } from './read-default.js'
import type { Reflector } from './reflector.js'
import { findAll, hasModifier, isFunction, isHidden } from './syntax.js'

/** The name that a declaration has in its source. */
export function declaredName(node: Node): string {
  const holder = is.isClassExpression(node) && is.isVariableDeclaration(node.parent) ? node.parent : node
  const { name } = holder as { name?: Node }
  return name && is.isIdentifier(name) ? name.text : 'default'
}

function statementOf(node: Node): Node {
  const variable = is.isClassExpression(node) ? node.parent : node
  return is.isVariableDeclaration(variable) ? variable.parent.parent : node
}

/** Unique in the project. Only a top-level name is unique in its file. */
export function declarationId(reflector: Reflector, node: Node): string {
  const place = is.isSourceFile(statementOf(node).parent) ? '' : `@${node.pos}`
  return `${reflector.fileOf(node)}#${declaredName(node)}${place}`
}

/** Records where a class or a constant is found at run time, and returns its value id. */
export function registerValue(
  reflector: Reflector,
  node: ClassLikeDeclaration | VariableDeclaration,
): string {
  const id = declarationId(reflector, node)
  if (reflector.manifest.values[id]) return id
  const source = node.getSourceFile()
  const entry: ValueEntry = {
    name: declaredName(node),
    file: reflector.fileOf(node),
    line: reflector.lineOf(node),
  }
  reflector.manifest.values[id] = entry
  const [exported, ...path] = exportPath(node) ?? []
  if (exported) entry.export = exported
  if (path.length > 0) entry.path = path
  if (reflector.memo(awaitsAtTopLevel, source, () => awaitsAtTopLevel(source))) entry.awaits = true
  if (!isClass(node)) return id

  if (node.typeParameters) entry.generic = true
  if (hasModifier(node, SyntaxKind.AbstractKeyword)) entry.abstract = true
  const { chain, opaque } = ancestry(reflector, node)
  const classes = chain.filter(isClass)
  if (classes.some(mayBeDecorated)) entry.decorated = true
  if (needsArguments(classes) || (!opaque && classes.every((each) => onlyHoldsData(reflector, each))))
    entry.bare = true
  const subclass = exported ? undefined : exportedHeir(reflector, node)
  if (subclass) entry.baseOf = registerValue(reflector, subclass)
  return id
}

/** The export of a file, and the namespaces inside it, that lead to a declaration. */
function exportPath(node: Node): string[] | undefined {
  const statement = statementOf(node)
  if (is.isSourceFile(statement.parent)) {
    const name = exportName(node)
    return name ? [name] : undefined
  }
  // In `namespace Api.Users`, the inner one stands directly in the outer one.
  const isDotted = is.isModuleDeclaration(statement.parent)
  if (!isDotted && !is.isModuleBlock(statement.parent)) return undefined
  const namespace = isDotted ? statement.parent : statement.parent.parent
  const isExported =
    isDotted || hasModifier(statement, SyntaxKind.ExportKeyword) || node.getSourceFile().isDeclarationFile
  const outer = isExported && declaredName(namespace) !== 'default' ? exportPath(namespace) : undefined
  return outer && [...outer, declaredName(node)]
}

function exportName(node: Node): string | undefined {
  const statement = statementOf(node)
  if (!is.isSourceFile(statement.parent)) return undefined
  const name = declaredName(node)
  if (hasModifier(statement, SyntaxKind.DefaultKeyword)) return 'default'
  if (hasModifier(statement, SyntaxKind.ExportKeyword)) return name
  for (const other of statement.parent.statements) {
    if (is.isExportAssignment(other) && other.expression.getText() === name) return 'default'
    if (!is.isExportDeclaration(other) || other.moduleSpecifier || !other.exportClause) continue
    if (!is.isNamedExports(other.exportClause) || other.isTypeOnly) continue
    const found = other.exportClause.elements.find(
      (element) => !element.isTypeOnly && (element.propertyName ?? element.name).text === name,
    )
    if (found) return found.name.text
  }
  return undefined
}

/** The direct subclass of `base` on the way to an exported class of the same file. */
function exportedHeir(reflector: Reflector, base: ClassLikeDeclaration): ClassLikeDeclaration | undefined {
  for (const statement of base.getSourceFile().statements) {
    if (!is.isClassDeclaration(statement) || !statement.heritageClauses || !exportName(statement)) continue
    const { chain, opaque } = ancestry(reflector, statement)
    const heir = chain[chain.indexOf(base) - 1]
    if (heir && isClass(heir) && !opaque) return heir
  }
  return undefined
}

function awaitsAtTopLevel(source: SourceFile): boolean {
  if (!source.text.includes('await')) return false
  const isAwait = (node: Node): node is Node =>
    is.isAwaitExpression(node) || node.kind === SyntaxKind.AwaitKeyword
  return findAll(source, isAwait, (node) => !isFunction(node) && !isClass(node)).length > 0
}

function mayBeDecorated(node: ClassLikeDeclaration): boolean {
  const parts = [node, ...node.members]
  return (
    node.getSourceFile().isDeclarationFile || parts.some((part) => hasModifier(part, SyntaxKind.Decorator))
  )
}

function needsArguments(classes: ClassLikeDeclaration[]): boolean {
  const constructor = constructorWithArguments(classes)
  // One that only declares parameter properties runs well enough without them.
  return constructor !== undefined && constructor.body?.statements.length !== 0
}

function onlyHoldsData(reflector: Reflector, node: ClassLikeDeclaration): boolean {
  if (node.getSourceFile().isDeclarationFile) return false
  return node.members.every((member) => {
    if (hasModifier(member, SyntaxKind.StaticKeyword)) return true
    const { name } = member as { name?: Node }
    if (is.isConstructorDeclaration(member) || (name && is.isPrivateIdentifier(name))) return false
    if (!is.isPropertyDeclaration(member)) return true
    if (isHidden(member) || hasModifier(member, SyntaxKind.AccessorKeyword)) return false
    return (
      !is.isComputedPropertyName(member.name) && readDefault(reflector, member.initializer) !== 'computed'
    )
  })
}
