import {
  type ClassLikeDeclaration,
  type ExportSpecifier,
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

/** The name that a declaration has in its source: `User` for `const User = class {}` too, and else `default`. */
export function declaredName(node: Node): string {
  const isAssignedClass = is.isClassExpression(node) && is.isVariableDeclaration(node.parent)
  const named = isAssignedClass ? node.parent : node
  const { name } = named as { name?: Node }
  return name && is.isIdentifier(name) ? name.text : 'default'
}

/** The statement that holds a declaration's `export`: the whole `const User = class {}` for that class. */
function statementOf(node: Node): Node {
  const variable = is.isClassExpression(node) ? node.parent : node
  return is.isVariableDeclaration(variable) ? variable.parent.parent : node
}

/** An id that is unique in the project: `src/user.ts#User`, or `src/user.ts#User@120` below the top level. */
export function declarationId(reflector: Reflector, node: Node): string {
  const id = `${reflector.fileOf(node)}#${declaredName(node)}`
  const isTopLevel = is.isSourceFile(statementOf(node).parent)
  return isTopLevel ? id : `${id}@${node.pos}`
}

/** Records in the manifest where a class or a constant is found at run time, and returns its value id. */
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
  if (isClass(node)) describeClass(reflector, node, entry)
  return id
}

function describeClass(reflector: Reflector, node: ClassLikeDeclaration, entry: ValueEntry): void {
  if (node.typeParameters) entry.generic = true
  if (hasModifier(node, SyntaxKind.AbstractKeyword)) entry.abstract = true
  const { chain } = ancestry(reflector, node)
  if (chain.filter(isClass).some(mayBeDecorated)) entry.decorated = true
  if (skipsConstructor(reflector, node)) entry.bare = true
  if (entry.export) return
  const subclass = subclassTowardsExport(reflector, node)
  if (subclass) entry.baseOf = registerValue(reflector, subclass)
}

/** The way from a file's exports to a declaration: `['Api', 'User']` for a `User` in `export namespace Api`. */
function exportPath(node: Node): string[] | undefined {
  if (is.isSourceFile(statementOf(node).parent)) {
    const name = exportName(node)
    return name ? [name] : undefined
  }
  const namespace = exportingNamespace(node)
  // `declare module 'name'` has no name that code could use.
  if (!namespace || declaredName(namespace) === 'default') return undefined
  const outerPath = exportPath(namespace)
  return outerPath && [...outerPath, declaredName(node)]
}

function exportingNamespace(node: Node): Node | undefined {
  const statement = statementOf(node)
  const { parent } = statement
  // In `namespace Api.Users`, `Users` stands directly in `Api`, and needs no `export`.
  if (is.isModuleDeclaration(parent)) return parent
  if (!is.isModuleBlock(parent)) return undefined
  const isExported =
    hasModifier(statement, SyntaxKind.ExportKeyword) || node.getSourceFile().isDeclarationFile
  return isExported ? parent.parent : undefined
}

/** The name under which a file exports a top-level declaration: `Member` after `export { User as Member }`. */
function exportName(node: Node): string | undefined {
  const statement = statementOf(node)
  if (!is.isSourceFile(statement.parent)) return undefined
  const name = declaredName(node)
  if (hasModifier(statement, SyntaxKind.DefaultKeyword)) return 'default'
  if (hasModifier(statement, SyntaxKind.ExportKeyword)) return name
  for (const other of statement.parent.statements) {
    if (is.isExportAssignment(other) && other.expression.getText() === name) return 'default'
    const specifier = localValueExports(other).find((each) => localNameOf(each) === name)
    if (specifier) return specifier.name.text
  }
  return undefined
}

/** The entries of `export { a, b as c }`. Those of `export type { … }` and `export { … } from` do not count. */
function localValueExports(statement: Node): ExportSpecifier[] {
  if (!is.isExportDeclaration(statement)) return []
  const { moduleSpecifier, exportClause, isTypeOnly } = statement
  if (moduleSpecifier || isTypeOnly) return []
  if (!exportClause || !is.isNamedExports(exportClause)) return []
  return exportClause.elements.filter((specifier) => !specifier.isTypeOnly)
}

function localNameOf({ propertyName, name }: ExportSpecifier): string {
  return (propertyName ?? name).text
}

/**
 * The direct subclass of `base` on the way to an exported class of the same file. After
 * `export class Admin extends User`, a `User` that is not exported is found as the prototype of `Admin`.
 */
function subclassTowardsExport(
  reflector: Reflector,
  base: ClassLikeDeclaration,
): ClassLikeDeclaration | undefined {
  for (const candidate of base.getSourceFile().statements.filter(is.isClassDeclaration)) {
    if (!candidate.heritageClauses || !exportName(candidate)) continue
    const { chain, hasUnlistedBase } = ancestry(reflector, candidate)
    if (hasUnlistedBase) continue
    const subclass = chain[chain.indexOf(base) - 1]
    if (subclass && isClass(subclass)) return subclass
  }
  return undefined
}

function awaitsAtTopLevel(source: SourceFile): boolean {
  if (!source.text.includes('await')) return false
  const isAwait = (node: Node): node is Node =>
    is.isAwaitExpression(node) || node.kind === SyntaxKind.AwaitKeyword
  const runsOnImport = (node: Node): boolean => !isFunction(node) && !isClass(node)
  return findAll(source, isAwait, runsOnImport).length > 0
}

function mayBeDecorated(node: ClassLikeDeclaration): boolean {
  // A declaration file does not show decorators.
  if (node.getSourceFile().isDeclarationFile) return true
  return [node, ...node.members].some((part) => hasModifier(part, SyntaxKind.Decorator))
}

/** Instances are made without `new` if the constructor cannot run without arguments, or would add nothing. */
function skipsConstructor(reflector: Reflector, node: ClassLikeDeclaration): boolean {
  const { chain, hasUnlistedBase } = ancestry(reflector, node)
  const classes = chain.filter(isClass)
  if (needsArguments(classes)) return true
  return !hasUnlistedBase && classes.every((each) => onlyHoldsData(reflector, each))
}

function needsArguments(classes: ClassLikeDeclaration[]): boolean {
  const constructor = constructorWithArguments(classes)
  if (!constructor) return false
  // `constructor(public name: string) {}` runs well enough without its arguments.
  const hasEmptyBody = constructor.body?.statements.length === 0
  return !hasEmptyBody
}

function onlyHoldsData(reflector: Reflector, node: ClassLikeDeclaration): boolean {
  if (node.getSourceFile().isDeclarationFile) return false
  return !node.members.some((member) => needsConstruction(reflector, member))
}

/** Whether only `new` can set a member up, as with `#secret` and `createdAt = new Date()`. */
function needsConstruction(reflector: Reflector, member: Node): boolean {
  if (hasModifier(member, SyntaxKind.StaticKeyword)) return false
  if (is.isConstructorDeclaration(member)) return true
  const { name } = member as { name?: Node }
  if (name && is.isPrivateIdentifier(name)) return true
  if (!is.isPropertyDeclaration(member)) return false
  if (isHidden(member) || hasModifier(member, SyntaxKind.AccessorKeyword)) return true
  if (is.isComputedPropertyName(member.name)) return true
  return readDefault(reflector, member.initializer) === 'computed'
}
