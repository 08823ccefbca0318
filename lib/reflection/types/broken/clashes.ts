import type { Identifier, InterfaceDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Diagnostic, Symbol } from 'typescript/sync'
import { extendsEntries, instanceType } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, nameOf } from '../../checker/syntax.js'
import { appDeclaration } from '../../names/app-code.js'
import { importKey } from '../../names/imports.js'
import { declaringScope } from '../../names/local-declarations.js'
import { resolveName } from '../../names/resolve-name.js'
import { type CompileError, fromDiagnostic } from './compile-error.js'
import { bindErrorsIn, typeErrorsIn } from './diagnostics.js'

// Of two declarations that cannot be merged, the compiler takes one, and the other may be the one that is meant.
// A merge of two branches often leaves such a pair.

const codes = {
  exportedTwice: 2308,
  conflictingBases: 2320,
  importedAndDeclared: 2440,
  conflictingField: 2717,
}

/** The errors of a declaration or an enum's member whose name is taken, and of an interface whose bases disagree. */
export function clashesOfDeclaration(reflector: Reflector, node: Node): CompileError[] {
  const { name } = node as { name?: Node }
  if (!name || !declaresType(node)) return []
  const effect = is.isEnumMember(node) ? 'type' : 'keys'
  const ofName = bindErrorsIn(reflector, name).map((error) => fromDiagnostic(reflector, error, effect))
  if (!is.isInterfaceDeclaration(node) || !inheritsFieldTwice(reflector, node)) return ofName
  const ofBases = typeErrorsIn(reflector, name).filter(({ code }) => code === codes.conflictingBases)
  return [...ofName, ...ofBases.map((error) => fromDiagnostic(reflector, error, 'type'))]
}

function declaresType(node: Node): boolean {
  if (is.isClassDeclaration(node) || is.isInterfaceDeclaration(node)) return true
  return is.isTypeAliasDeclaration(node) || is.isEnumDeclaration(node) || is.isEnumMember(node)
}

function inheritsFieldTwice(reflector: Reflector, node: InterfaceDeclaration): boolean {
  if (extendsEntries(node).length < 2) return false
  const bases = instanceType(reflector, node).getBaseTypes() ?? []
  const fields = new Set(bases.flatMap((base) => base.getProperties()))
  return new Set([...fields].map(({ name }) => name)).size < fields.size
}

/** The errors of a field that one class or interface declares twice, with two types. */
export function clashesOfField(reflector: Reflector, field: Symbol): CompileError[] {
  if (field.declarations.length < 2) return []
  const declarations = field.declarations.flatMap((handle) => appDeclaration(handle) ?? [])
  const annotationOf = (declaration: Node): string | undefined =>
    (declaration as { type?: Node }).type?.getText()
  // The members of an intersection may each declare it too, and that is in order.
  const conflictsWithFirst = (declaration: Node): boolean =>
    nameOf(declaration.parent) === nameOf(declarations[0]!.parent) &&
    annotationOf(declaration) !== annotationOf(declarations[0]!)
  return declarations
    .filter(conflictsWithFirst)
    .flatMap((declaration) => typeErrorsIn(reflector, declaration))
    .filter(({ code }) => code === codes.conflictingField)
    .map((error) => fromDiagnostic(reflector, error, 'type'))
}

/** The errors of a name such as `User` or `api.User` that comes into its file in two ways. */
export function clashesOfImport(reflector: Reflector, name: Node): CompileError[] {
  const parts = is.isIdentifier(name) ? [name] : findAll(name, is.isIdentifier)
  const [first] = parts
  if (!first) return []
  const errors = [...importedTwice(reflector, first), ...exportedTwice(reflector, name, parts.at(-1)!)]
  return errors.map((error) => fromDiagnostic(reflector, error, 'keys'))
}

function importedTwice(reflector: Reflector, name: Identifier): Diagnostic[] {
  const file = name.getSourceFile()
  const isAboutName = ({ pos, end }: Diagnostic): boolean => file.text.slice(pos, end) === name.text
  const imports = reflector.memo(importedTwice, file, () => file.statements.filter(is.isImportDeclaration))
  const duplicates = imports.flatMap((each) => bindErrorsIn(reflector, each)).filter(isAboutName)
  const isAlsoDeclared = importKey(reflector, name) !== undefined && declaringScope(name) === file
  if (!isAlsoDeclared) return duplicates
  const conflicts = typeErrorsIn(reflector, file).filter(({ code }) => code === codes.importedAndDeclared)
  return [...duplicates, ...conflicts.filter(({ text }) => text.includes(`'${name.text}'`))]
}

/** The errors of the files between a name's use and its declaration, where two `export *` both give that name. */
function exportedTwice(reflector: Reflector, name: Node, { text: written }: Identifier): Diagnostic[] {
  const ambiguous = reflector.once(ambiguousExports)
  if (ambiguous.length === 0) return []
  const symbol = resolveName(reflector, name)
  const declaredIn = appDeclaration(symbol?.declarations[0])?.getSourceFile()
  const usedIn = name.getSourceFile()
  if (!symbol || !declaredIn || declaredIn === usedIn) return []
  const isImportedFromThere = usedIn.statements
    .filter(is.isImportDeclaration)
    .filter((each) => findAll(each, is.isIdentifier).some(({ text }) => text === written))
    .map(({ moduleSpecifier }) => reflector.checker.getSymbolAtLocation(moduleSpecifier))
    .some((module) => appDeclaration(module?.declarations[0]) === declaredIn)
  if (isImportedFromThere) return []
  const { search } = reflector
  return ambiguous
    .filter(({ text }) => text.includes(`'${symbol.name}'`))
    .filter(({ fileName }) => search.leadsTo(usedIn.fileName, fileName!))
    .filter(({ fileName }) => search.leadsTo(fileName!, declaredIn.fileName))
}

/** A file with several `export *` seldom has code of its own, so it is quick to check. */
function ambiguousExports(reflector: Reflector): Diagnostic[] {
  const barrels = reflector.search.loadedAppFiles(
    /\bexport\s+(?:type\s+)?\*\s*from\b[^]*\bexport\s+(?:type\s+)?\*\s*from\b/,
  )
  if (barrels.length === 0) return []
  return reflector.program.getSemanticDiagnostics(barrels).filter(({ code }) => code === codes.exportedTwice)
}
