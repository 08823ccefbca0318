import path from 'node:path'
import type { Identifier, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import type { Reflector } from './reflector.js'

/** The named imports of a file, each with a key that it shares with the same import in the files beside it. */
function importsOf({ fileName, statements }: SourceFile): Map<string, string> {
  const place = `${path.dirname(fileName)} ${path.extname(fileName)}`
  const entries = statements.filter(is.isImportDeclaration).flatMap(({ importClause, moduleSpecifier }) => {
    const bindings = importClause?.namedBindings
    const from = `${place} ${(moduleSpecifier as { text?: string }).text}`
    return (bindings && is.isNamedImports(bindings) ? bindings.elements : []).map(
      ({ name, propertyName }): [string, string] => [name.text, `${from} ${(propertyName ?? name).text}`],
    )
  })
  const imports = new Map(entries)
  // A file may import a value and declare a type of the same name.
  for (const statement of statements) imports.delete((statement as { name?: Identifier }).name?.text ?? '')
  return imports
}

/** The key of the import that has this name, which lets one answer of the checker serve many files. */
export function importKey(reflector: Reflector, name: Identifier): string | undefined {
  const file = name.getSourceFile()
  return reflector.memo(importsOf, file, () => importsOf(file)).get(name.text)
}

/** What an import leads to. */
export function withoutAlias(reflector: Reflector, symbol: Symbol): Symbol {
  if (!(symbol.flags & SymbolFlags.Alias)) return symbol
  return reflector.memo(withoutAlias, symbol, () => reflector.checker.getAliasedSymbol(symbol))
}
