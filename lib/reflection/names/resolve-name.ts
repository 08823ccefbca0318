// This folder answers "what does this name refer to?" and "what does this call run?" for all of reflection/.
// Each step builds on those above it:
//
//   local-declarations.ts  the scope that declares a name, found from the syntax alone
//   resolve-name.ts        a name's symbol, asked of the checker once for all names that mean the same
//   value-sources.ts       the code that a value comes from, through variables, properties and imports
//   overrides.ts           what `this.name` is when inherited code runs for a subclass
//   callees.ts             every function that a call may run
//   called-function.ts     the one function that a call is sure to run
//
// In this folder, only project-search.ts looks at files that the code being read does not import.

import { type Identifier, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import type { Reflector } from '../checker/reflector.js'
import { isReference } from './expression-syntax.js'
import { importKey, withoutAlias } from './imports.js'
import { declaringScope, localDeclarations } from './local-declarations.js'
import { nodeId } from './node-id.js'

/** Names that surely mean the same share a text. Any other name is its own key. */
type NameKey = string | Node

function symbolCache(reflector: Reflector): Map<NameKey, Symbol | undefined> {
  return reflector.memo(symbolCache, undefined, () => new Map())
}

/** The symbol that a name such as `User`, `z.infer` or `this.users.find` refers to, behind any import. */
export function resolveName(reflector: Reflector, name: Node): Symbol | undefined {
  const cache = symbolCache(reflector)
  const key = cacheKey(reflector, name)
  if (!cache.has(key)) cache.set(key, askChecker(reflector, name))
  const symbol = cache.get(key)
  return symbol && withoutAlias(reflector, symbol)
}

function askChecker({ checker }: Reflector, name: Node): Symbol | undefined {
  // In `{ user }`, the symbol at the name is the property's, and the variable's is wanted.
  if (is.isShorthandPropertyAssignment(name.parent))
    return checker.getShorthandAssignmentValueSymbol(name.parent)
  return checker.getSymbolAtLocation(name)
}

const anyMeaning = SymbolFlags.Value | SymbolFlags.Type | SymbolFlags.Namespace | SymbolFlags.Alias

/** The symbol that `['errors', 'NotFound']` would refer to at a place. The text of a comment has no node to ask about. */
export function resolveNameInComment(reflector: Reflector, path: string[], place: Node): Symbol | undefined {
  const { checker } = reflector
  const [first, ...members] = path
  if (!first) return undefined

  let symbol = checker.resolveName(first, anyMeaning, place)
  for (const member of members) {
    if (!symbol) return undefined
    symbol = checker.getMemberInModuleExports(withoutAlias(reflector, symbol), member)
  }
  return symbol && withoutAlias(reflector, symbol)
}

/** Resolves the names among these expressions in one round trip, so that `resolveName` needs none for them. */
export function prefetchNames(reflector: Reflector, expressions: readonly Node[]): void {
  prefetch(reflector, expressions.filter(needsChecker))
}

/** The same for the types among these that are just a name, such as `User`. */
export function prefetchTypeNames(reflector: Reflector, types: readonly Node[]): void {
  const names = types.filter(is.isTypeReferenceNode).map(({ typeName }) => typeName)
  prefetch(reflector, names)
}

function prefetch(reflector: Reflector, names: readonly Node[]): void {
  const cache = symbolCache(reflector)
  const missing = new Map<NameKey, Node>()
  for (const name of names) {
    const key = cacheKey(reflector, name)
    if (!cache.has(key)) missing.set(key, name)
  }
  if (missing.size === 0) return

  const keys = [...missing.keys()]
  const symbols = reflector.checker.getSymbolAtLocation([...missing.values()])
  keys.forEach((key, index) => cache.set(key, symbols[index]))
}

function needsChecker(expression: Node): boolean {
  if (is.isIdentifier(expression)) return localDeclarations(expression).length === 0
  return is.isPropertyAccessExpression(expression)
}

function cacheKey(reflector: Reflector, name: Node): NameKey {
  const first = firstIdentifier(name)
  if (!first || dependsOnPosition(name)) return name

  const scope = declaringScope(first)
  // A name from `infer` holds in one branch of its conditional type, and not in the other.
  if (scope && is.isConditionalTypeNode(scope)) return name

  const declaredIn = scope ? nodeId(scope) : outerKey(reflector, first)
  const text = name === first ? first.text : name.getText()
  return `${declaredIn} ${meaningOf(name)} ${text}`
}

/** For a name that its file does not declare: an import, or a global. */
function outerKey(reflector: Reflector, name: Identifier): string {
  return importKey(reflector, name) ?? name.getSourceFile().fileName
}

/** The `a` of `a.b.c`. A name that starts with `this`, or with a call, has none. */
function firstIdentifier(name: Node): Identifier | undefined {
  if (is.isQualifiedName(name)) return firstIdentifier(name.left)
  if (is.isPropertyAccessExpression(name)) return firstIdentifier(name.expression)
  // In `typeof this.schema`, the parser makes an identifier of `this`.
  if (!is.isIdentifier(name) || name.text === 'this') return undefined
  return name
}

/** Whether the same text may mean something else elsewhere in the same scope. */
function dependsOnPosition(name: Node): boolean {
  const { parent } = name
  // `import('./a.js').User` is not `import('./b.js').User`.
  if (is.isImportTypeNode(parent) || is.isQualifiedName(parent)) return true
  // After `if (pet instanceof Dog)`, `pet.speak` is another method. No such test reaches a base or a decorator.
  if (is.isPropertyAccessExpression(name)) return !isBaseOrDecorator(name)
  return !isReference(name)
}

/** True for `orm.Entity` in `extends orm.Entity`, `@orm.Entity` and `@orm.Entity()`. */
function isBaseOrDecorator({ parent }: Node): boolean {
  if (is.isExpressionWithTypeArguments(parent)) return is.isHeritageClause(parent.parent)
  if (is.isCallExpression(parent)) return is.isDecorator(parent.parent)
  return is.isDecorator(parent)
}

/** One name may stand for a type and for an unrelated value. What a class extends is looked up as either. */
function meaningOf({ parent }: Node): 'type' | 'value' | 'either' {
  if (is.isTypeReferenceNode(parent)) return 'type'
  if (!is.isExpressionWithTypeArguments(parent)) return 'value'

  const clause = parent.parent
  if (!is.isHeritageClause(clause)) return 'value'
  const namesType = clause.token === SyntaxKind.ImplementsKeyword || is.isInterfaceDeclaration(clause.parent)
  return namesType ? 'type' : 'either'
}
