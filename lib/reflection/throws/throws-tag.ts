import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import { instanceType, isClass } from '../checker/class-chain.js'
import { readDoc } from '../checker/docblock.js'
import { withoutAlias } from '../checker/imports.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll } from '../checker/syntax.js'
import { errorsOfType, notSaved } from './errors/construct-error.js'
import { type ThrowCause, type PossibleThrow, possibleThrow } from './possible-throw.js'
import { anyError, httpError } from './errors/error-classes.js'
import { typeOfProperty } from './errors/error-status.js'
import { nameOf, propertyOf } from './value-sources.js'
import { textIndex } from './app-files.js'
import { functionOf, isDeferred } from './throw-points.js'
import { partsOfUnion } from './callees.js'

const meaning = SymbolFlags.Value | SymbolFlags.Type | SymbolFlags.Namespace | SymbolFlags.Alias

/** What the `@throws {Class}` tags of a declaration say. */
export function taggedThrows(reflector: Reflector, declaration: Node): PossibleThrow[] {
  const source = declaration.getSourceFile()
  if (!reflector.memo(taggedThrows, source, () => source.text.includes('@throws'))) return []
  return reflector.memo(taggedThrows, declaration, () => {
    const documented = isClass(declaration)
      ? functionOf(declaration)
      : is.isVariableDeclaration(declaration)
        ? declaration.parent.parent
        : declaration
    const tags = (documented && readDoc(documented)?.tags) ?? []
    const written = tags.flatMap(
      ([name, text]) => (name === 'throws' && /^\{(?:@link\s+)?([^}]+)\}/.exec(text)?.[1]) || [],
    )
    const causes = written
      .flatMap((text) => text.split(/\|(?![^<]*>)/))
      .flatMap((text) => causesOf(reflector, text.trim(), declaration))
    const timing = causes.length > 0 && promises(reflector, declaration) ? 'later' : 'now'
    return causes.map((cause) => possibleThrow(cause, timing))
  })
}

function promises(reflector: Reflector, declaration: Node): boolean {
  if (isClass(declaration) || isDeferred(declaration)) return !isClass(declaration)
  const type = reflector.typesAt([declaration])[0]!
  const results = type
    .getNonNullableType()
    .getCallSignatures()
    .map((signature) => signature.getReturnType())
  return results.some((result) => partsOfUnion(result).some((part) => propertyOf(part, 'then')))
}

/** One class of a tag: `NotFound`, `errors.NotFound` or `HttpError<404>`. */
function causesOf(reflector: Reflector, text: string, declaration: Node): ThrowCause[] {
  const [, path = '', numbers] =
    /^(?:import\([^)]*\)\.)?([\p{ID_Continue}$.]+)(?:<([\d\s|]+)[,>].*|<.*)?$/u.exec(text) ?? []
  const type = typeNamed(reflector, path.split('.'), declaration)
  const statuses = numbers?.split('|').map(Number)
  if (type) {
    const errors = errorsOfType(reflector, type)
    return errors.flatMap((error) =>
      (statuses ?? [error.status]).map((status): ThrowCause => ({
        kind: 'error',
        error: { ...error, status },
      })),
    )
  }
  if (path === 'HttpError')
    return (statuses ?? []).map((status) => ({
      kind: 'error',
      error: { classes: [httpError, anyError], status },
    }))
  if (path === 'RecordNotSavedError') return [{ kind: 'error', error: notSaved }]
  if (/^(?:any|unknown|string|never|\*)$/.test(text)) return []
  const warning = {
    code: 'UNREAD_ERROR',
    place: `${reflector.at(declaration)} ${nameOf(declaration) ?? 'function'}`,
    problem: `@throws {${text}} names no class that is known here, so that error is not documented.`,
    fix: 'Correct the name, or import the class into this file (`import type` will do).',
  } as const
  return [{ kind: 'unread', warning }]
}

function typeNamed(reflector: Reflector, [first, ...rest]: string[], place: Node): Type | undefined {
  const { checker } = reflector
  let symbol: Symbol | undefined = first ? checker.resolveName(first, meaning, place) : undefined
  for (const name of rest)
    symbol = symbol && checker.getMemberInModuleExports(withoutAlias(reflector, symbol), name)
  if (!symbol) return unimported(reflector, rest.at(-1) ?? first!)
  const target = withoutAlias(reflector, symbol)
  if (target.flags & SymbolFlags.Type) return checker.getDeclaredTypeOfSymbol(target)
  return typeOfProperty(reflector, checker.getTypeOfSymbol(target), 'prototype')
}

/** A file seldom imports what only a comment names, so the app's one class of that name will do. */
function unimported(reflector: Reflector, name: string): Type | undefined {
  const sources = (textIndex(reflector).classes.get(name) ?? []).flatMap(
    (file) => reflector.program.getSourceFile(file) ?? [],
  )
  const [found, rival] = sources
    .flatMap((source) => findAll(source, isClass))
    .filter((node) => nameOf(node) === name)
  return found && !rival ? instanceType(reflector, found) : undefined
}
