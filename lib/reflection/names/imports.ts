import path from 'node:path'
import type { Identifier, ImportDeclaration, ImportSpecifier, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import type { Reflector } from '../checker/reflector.js'

/**
 * A key for the named import that a name refers to. Every file of a folder that has
 * `import { User } from './user.js'` gets the same key for `User`, so one answer of the checker serves them all.
 */
export function importKey(reflector: Reflector, name: Identifier): string | undefined {
  const file = name.getSourceFile()
  const keys = reflector.memo(importKey, file, () => importKeysOf(file))
  return keys.get(name.text)
}

function importKeysOf({ fileName, statements }: SourceFile): Map<string, string> {
  // A specifier may lead elsewhere from another folder, or from a `.cts` file beside a `.mts` one.
  const importer = `${path.dirname(fileName)} ${path.extname(fileName)}`
  const keys = new Map<string, string>()
  for (const declaration of statements.filter(is.isImportDeclaration)) {
    const specifier = (declaration.moduleSpecifier as { text?: string }).text
    for (const { name, propertyName } of namedImportsOf(declaration)) {
      const exportedName = propertyName ?? name
      keys.set(name.text, `${importer} ${specifier} ${exportedName.text}`)
    }
  }
  return keys
}

function namedImportsOf({ importClause }: ImportDeclaration): readonly ImportSpecifier[] {
  const bindings = importClause?.namedBindings
  if (!bindings || !is.isNamedImports(bindings)) return []
  return bindings.elements
}

/** The symbol that an import or a re-export leads to. Any other symbol is returned as it is. */
export function withoutAlias(reflector: Reflector, symbol: Symbol): Symbol {
  if (!(symbol.flags & SymbolFlags.Alias)) return symbol
  return reflector.memo(withoutAlias, symbol, () => reflector.checker.getAliasedSymbol(symbol))
}
