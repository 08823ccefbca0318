import { type ClassLikeDeclaration, type Node, SyntaxKind, type VariableDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import { instanceType, isClass } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { declaredName } from '../../checker/register-value.js'
import { type ErrorClass, idOf } from '../possible-throw.js'
import { sourcesOf } from '../value-sources.js'
import { isAppFile } from '../app-files.js'
import { isDeclaredIn } from '../symbols.js'

export const anyError: ErrorClass = { key: 'Error', name: 'Error' }
export const httpError: ErrorClass = { key: 'HttpError', name: 'HttpError' }
export const notSavedError: ErrorClass = { key: 'RecordNotSavedError', name: 'RecordNotSavedError' }

export function ownClass(declaration: ClassLikeDeclaration | VariableDeclaration): ErrorClass {
  return { key: `#${idOf(declaration)}`, name: declaredName(declaration), declaration }
}

export function foreignClass(symbol: Symbol): ErrorClass {
  if (symbol.name === 'Error') return anyError
  if (symbol.name === httpError.name && isDeclaredIn(symbol, /\/controller\/http-error\.(?:d\.)?ts$/))
    return httpError
  if (symbol.name === notSavedError.name && isDeclaredIn(symbol, /\/record-not-saved-error\.(?:d\.)?ts$/))
    return notSavedError
  return { key: `${symbol.declarations[0]?.path}#${symbol.name}`, name: symbol.name }
}

/** The app's own class that has instances of this type. */
export function declarationOf(type: Type): ClassLikeDeclaration | undefined {
  const handle = type.getSymbol()?.valueDeclaration
  const declaration = handle && isAppFile(handle.path) ? handle.resolve() : undefined
  return declaration && isClass(declaration) ? declaration : undefined
}

/** The classes that a value of this type is an instance of, nearest first. */
export function classesOf(reflector: Reflector, type: Type): ErrorClass[] {
  return reflector.memo(classesOf, type.id, () => {
    if (type.isIntersectionType()) return type.getTypes().flatMap((part) => classesOf(reflector, part))
    const symbol = type.isObjectType() ? type.getSymbol() : undefined
    if (!symbol || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return []
    const declaration = declarationOf(type)
    const own = declaration ? ownClass(declaration) : foreignClass(symbol)
    if (own === anyError) return [own]
    const bases = reflector.checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? []
    return [own, ...bases.flatMap((base) => classesOf(reflector, base))]
  })
}

/** The class that an expression such as the right of `instanceof` names, if that is certain. */
export function classNamedBy(reflector: Reflector, expression: Node): ErrorClass | undefined {
  const origins = sourcesOf(reflector, expression)
  const [origin, rival] = origins.filter(({ kind }) => kind !== 'passed')
  if (!origin || rival) return undefined
  if (origin.kind === 'foreign') return foreignClass(origin.symbol)
  if (origin.kind !== 'code') return undefined
  if (isClass(origin.node)) return ownClass(origin.node)
  // A constant that a function such as @fastify/error's has made.
  return is.isVariableDeclaration(origin.node.parent) ? ownClass(origin.node.parent) : undefined
}

export function baseClause({ heritageClauses }: ClassLikeDeclaration) {
  return heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types[0]
}

export function baseType(reflector: Reflector, declaration: ClassLikeDeclaration): Type | undefined {
  return instanceType(reflector, declaration).getBaseTypes()?.[0]
}
