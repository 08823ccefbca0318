import type { ClassLikeDeclaration, Node, VariableDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import { isClass } from '../../checker/class-chain.js'
import { declaredIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { declaredName } from '../../checker/register-value.js'
import { appClassOf } from '../../names/app-code.js'
import { nodeId } from '../../names/node-id.js'
import { sourcesOf } from '../../names/value-sources.js'
import type { ErrorClass, KnownError } from '../possible-throw.js'

// Each of these three exists once, so `===` recognises it.
export const anyError: ErrorClass = { key: 'Error', name: 'Error' }
export const httpError: ErrorClass = { key: 'HttpError', name: 'HttpError' }
export const notSavedError: ErrorClass = { key: 'RecordNotSavedError', name: 'RecordNotSavedError' }

/** What a model's `saveOrFail()` throws for an invalid record. */
export const recordNotSaved: KnownError = { classes: [notSavedError, anyError], status: 'validation' }

export function appErrorClass(declaration: ClassLikeDeclaration | VariableDeclaration): ErrorClass {
  return { key: `#${nodeId(declaration)}`, name: declaredName(declaration), declaration }
}

const httpErrorFile = /\/controller\/http-error\.(?:d\.)?ts$/
const notSavedErrorFile = /\/record-not-saved-error\.(?:d\.)?ts$/

function externalErrorClass(symbol: Symbol): ErrorClass {
  const { name } = symbol
  if (name === anyError.name) return anyError
  if (name === httpError.name && declaredIn(symbol, httpErrorFile)) return httpError
  if (name === notSavedError.name && declaredIn(symbol, notSavedErrorFile)) return notSavedError
  return { key: `${symbol.declarations[0]?.path}#${name}`, name }
}

/** The classes that a value of this type is an instance of, nearest first. */
export function classesOfType(reflector: Reflector, type: Type): ErrorClass[] {
  return reflector.memo(classesOfType, type.id, () => {
    if (type.isIntersectionType()) return type.getTypes().flatMap((part) => classesOfType(reflector, part))
    const symbol = classOrInterfaceOf(type)
    if (!symbol) return []

    const declaration = appClassOf(type)
    const nearest = declaration ? appErrorClass(declaration) : externalErrorClass(symbol)
    if (nearest === anyError) return [nearest]
    const bases = reflector.checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() ?? []
    return [nearest, ...bases.flatMap((base) => classesOfType(reflector, base))]
  })
}

function classOrInterfaceOf(type: Type): Symbol | undefined {
  if (!type.isObjectType()) return undefined
  const symbol = type.getSymbol()
  if (!symbol) return undefined
  return symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface) ? symbol : undefined
}

/** The class that an expression names, as after `new` or `instanceof`, if it can only be one. */
export function classNamedBy(reflector: Reflector, expression: Node): ErrorClass | undefined {
  const sources = sourcesOf(reflector, expression).filter(({ kind }) => kind !== 'declaration')
  if (sources.length !== 1) return undefined

  const source = sources[0]!
  if (source.kind === 'external') return externalErrorClass(source.symbol)
  if (source.kind !== 'code') return undefined
  if (isClass(source.node)) return appErrorClass(source.node)
  // In `const Gone = createError('GONE', 'Gone', 410)`, the constant stands for the class.
  const { parent } = source.node
  return is.isVariableDeclaration(parent) ? appErrorClass(parent) : undefined
}

export function isInstanceOf(error: KnownError, errorClass: ErrorClass): boolean {
  return error.classes.some(({ key }) => key === errorClass.key)
}
