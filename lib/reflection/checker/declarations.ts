import { type Node, SyntaxKind, type TypeAliasDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { isBuiltIn } from './known-types.js'

// A symbol holds only handles to its declarations. Resolving one fetches the syntax tree of its whole file.

export function declarationsOf(symbol: Symbol): Node[] {
  return symbol.declarations.flatMap((handle) => handle.resolve() ?? [])
}

/** A symbol's first declaration. Those of `Array`, `Date` and other built-ins are in large files, and are not fetched. */
export function declarationUnlessBuiltIn(symbol: Symbol | undefined): Node | undefined {
  if (!symbol || isBuiltIn(symbol)) return undefined
  return symbol.declarations[0]?.resolve()
}

/** The `type User = …` of a symbol, which may also stand for a `const User`. */
export function aliasDeclarationOf(symbol: Symbol | undefined): TypeAliasDeclaration | undefined {
  const handle = symbol?.declarations.find(({ kind }) => kind === SyntaxKind.TypeAliasDeclaration)
  const declaration = handle?.resolve()
  return declaration && is.isTypeAliasDeclaration(declaration) ? declaration : undefined
}

/** True for members such as `[Symbol.iterator]` and `#secret`, whose names cannot be keys in JSON. */
export function hasSymbolOrPrivateName({ escapedName }: Symbol): boolean {
  return /^__[@#]/.test(escapedName as string)
}
