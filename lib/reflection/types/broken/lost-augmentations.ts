import type { InterfaceDeclaration, ClassDeclaration, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Diagnostic } from 'typescript/sync'
import type { Reflector } from '../../checker/reflector.js'
import { type CompileError, fromDiagnostic } from './compile-error.js'
import { syntaxErrorOf, typeErrorsIn } from './diagnostics.js'

/** An augmentation that the compiler could not apply. */
interface LostAugmentation {
  error: Diagnostic
  /** The names of the interfaces in it. */
  names: string[]
}

/** The errors of files that were meant to add fields to this type, and no longer lead to it. */
export function lostAugmentationsOf(
  reflector: Reflector,
  { name }: InterfaceDeclaration | ClassDeclaration,
): CompileError[] {
  return reflector
    .once(findLostAugmentations)
    .filter(({ names }) => name && names.includes(name.text))
    .map(({ error }) => fromDiagnostic(reflector, error, 'type'))
}

function findLostAugmentations(reflector: Reflector): LostAugmentation[] {
  // This finds `declare module './user.js'` and `declare global {`, and those with a misspelt second word.
  const files = reflector.search.inProject([/\bdeclare\s+\w+\s*['"{]/])
  return files.flatMap((file) => {
    const error = syntaxErrorOf(reflector, file)
    return error ? [{ error, names: interfaceNamesIn(file.text) }] : ofMissingModules(reflector, file)
  })
}

/** For `declare module './user.js'`, after that file was renamed. */
function ofMissingModules(reflector: Reflector, file: SourceFile): LostAugmentation[] {
  return file.statements.filter(is.isModuleDeclaration).flatMap((declaration) => {
    const { name } = declaration
    if (!is.isStringLiteral(name) || !name.text.startsWith('.')) return []
    const module = reflector.checker.getSymbolAtLocation(name)
    if (module?.declarations.some(({ kind }) => kind === file.kind)) return []
    const names = interfaceNamesIn(declaration.getText())
    return typeErrorsIn(reflector, name).map((error) => ({ error, names }))
  })
}

/** By the text, since the parser may have made anything of it. */
function interfaceNamesIn(text: string): string[] {
  return [...text.matchAll(/\binterface\s+([\p{ID_Continue}$]+)/gu)].map(([, name]) => name!)
}
