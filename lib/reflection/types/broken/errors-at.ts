import { type Node, SyntaxKind, type TypeAliasDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Diagnostic, type Symbol, SymbolFlags } from 'typescript/sync'
import { isOwnFile } from '../../../files/is-app-file.js'
import { declarationsOf } from '../../checker/declarations.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, typeArgumentNodes } from '../../checker/syntax.js'
import { appDeclaration } from '../../names/app-code.js'
import { localDeclarations } from '../../names/local-declarations.js'
import { resolveName } from '../../names/resolve-name.js'
import { nameIn, parametersOf, referencedSymbol } from '../written/reference.js'
import { argumentErrors } from './argument-errors.js'
import { clashesOfDeclaration, clashesOfImport } from './clashes.js'
import { type CompileError, fromDiagnostic, unreportedError } from './compile-error.js'
import { syntaxErrorOf, typeErrorsIn } from './diagnostics.js'
import { lostAugmentationsOf } from './lost-augmentations.js'
import { keyErrorsOfCall, keyErrorsOfRest } from './missing-keys-of-values.js'
import { isTypeName, isValueName } from './type-sources.js'

/**
 * The errors that change the type of this very node. Each kind has a cheap sign, such as a name without a declaration.
 * Only then is the compiler asked to check the file, so sound code is never checked.
 */
export function errorsAt(reflector: Reflector, node: Node): CompileError[] {
  return reflector.memo(errorsAt, node, () => {
    const syntaxError = syntaxErrorOf(reflector, node.getSourceFile())
    if (syntaxError) return [fromDiagnostic(reflector, syntaxError, 'type')]
    if (is.isIndexedAccessTypeNode(node)) return ofTypeName(reflector, node)
    if (isTypeName(node)) {
      const name = nameIn(node)
      return [...ofTypeName(reflector, node), ...(name ? clashesOfImport(reflector, name) : [])]
    }
    if (is.isIdentifier(node)) return [...ofValueName(reflector, node), ...clashesOfImport(reflector, node)]
    if (isValueName(node)) return ofValueName(reflector, node)
    if (is.isCallExpression(node)) return keyErrorsOfCall(reflector, node)
    if (is.isBindingElement(node)) return keyErrorsOfRest(reflector, node)
    const clashes = clashesOfDeclaration(reflector, node)
    if (is.isTypeAliasDeclaration(node)) return [...clashes, ...circularityOf(reflector, node)]
    const canBeAugmented = is.isInterfaceDeclaration(node) || is.isClassDeclaration(node)
    return canBeAugmented ? [...clashes, ...lostAugmentationsOf(reflector, node)] : clashes
  })
}

function ofTypeName(reflector: Reflector, node: Node): CompileError[] {
  const symbol = referencedSymbol(reflector, node)
  if (isSureToResolve(node, symbol) || !reflector.typeAt(node).isErrorType())
    return symbol ? argumentErrors(reflector, node, symbol) : []

  // An error further in, as in `Partial<Gone>`, is found when the walk gets there.
  const isInArgument = ({ pos }: Diagnostic): boolean =>
    typeArgumentNodes(node).some((argument) => argument.pos <= pos && pos < argument.end)
  const errors = [...typeErrorsIn(reflector, node), ...importErrors(reflector, node)]
  const own = errors.filter((error) => !isInArgument(error))
  if (own.length > 0) return own.map((error) => fromDiagnostic(reflector, error, 'type'))
  const isMissing = !symbol?.declarations.length && !isNameless(node)
  return isMissing ? [unreportedError(reflector, node, `'${node.getText()}' cannot be resolved.`)] : []
}

/** True for `User['email']` and `extends Timestamped(User)`, which have no symbol even when they are sound. */
function isNameless(node: Node): boolean {
  if (is.isIndexedAccessTypeNode(node)) return true
  return is.isExpressionWithTypeArguments(node) && is.isCallExpression(node.expression)
}

/** True for most names, such as `User` and `Page<User>`, which spares the checker a question. */
function isSureToResolve(node: Node, symbol: Symbol | undefined): boolean {
  const [handle] = symbol?.declarations ?? []
  if (!symbol || !handle || is.isTypeQueryNode(node)) return false
  if (symbol.flags & SymbolFlags.TypeParameter || isOwnFile(handle.path)) return true
  const declaration = appDeclaration(handle)
  if (!declaration)
    return Boolean(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.Enum))
  // An error inside one of the app's aliases is found when the walk gets there.
  if (!(symbol.flags & SymbolFlags.Type)) return false
  const parameters = parametersOf(declaration)
  const count = typeArgumentNodes(node).length
  return count <= parameters.length && parameters.slice(count).every(({ defaultType }) => defaultType)
}

/** The error of `type Keys = Keys | 'id'`. An alias of an object may name itself, so it is not asked about. */
function circularityOf(reflector: Reflector, { name, type }: TypeAliasDeclaration): CompileError[] {
  if (is.isTypeLiteralNode(type) || !reflector.typeAt(name).isErrorType()) return []
  return typeErrorsIn(reflector, name).map((error) => fromDiagnostic(reflector, error, 'type'))
}

function ofValueName(reflector: Reflector, name: Node): CompileError[] {
  if (localDeclarations(name).length > 0) return []
  if (resolveName(reflector, name)?.declarations.length) return []
  if (!reflector.typeAt(name).isErrorType()) return []
  const errors = is.isPropertyAccessExpression(name)
    ? typeErrorsIn(reflector, name.name)
    : [...typeErrorsIn(reflector, name), ...importErrors(reflector, name)]
  return errors.map((error) => fromDiagnostic(reflector, error, decidesKeys(name) ? 'type' : 'value'))
}

/** True for the `KEY` of `{ [KEY]: string }` and of `enum Role { Admin = KEY }`. */
function decidesKeys({ parent }: Node): boolean {
  if (is.isPropertyAccessExpression(parent)) return decidesKeys(parent)
  return is.isComputedPropertyName(parent) || parent.kind === SyntaxKind.EnumMember
}

/** The errors of the import that a name comes from, and of the re-exports behind that. */
function importErrors(reflector: Reflector, node: Node): Diagnostic[] {
  const { checker } = reflector
  const [name] = is.isIdentifier(node) ? [node] : findAll(node, is.isIdentifier)
  if (!name) return []
  const aliases = new Set<Symbol>()
  let symbol = checker.resolveName(name.text, SymbolFlags.Alias, name)
  while (symbol && symbol.flags & SymbolFlags.Alias && !aliases.has(symbol)) {
    aliases.add(symbol)
    symbol = checker.getImmediateAliasedSymbol(symbol)
  }
  return [...aliases]
    .flatMap(declarationsOf)
    .flatMap((declaration) => [declaration, ...moduleSpecifierAround(declaration)])
    .flatMap((part) => typeErrorsIn(reflector, part))
}

function moduleSpecifierAround(node: Node | undefined): Node[] {
  if (!node) return []
  const { moduleSpecifier } = node as { moduleSpecifier?: Node }
  return moduleSpecifier ? [moduleSpecifier] : moduleSpecifierAround(node.parent)
}
