import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type } from 'typescript/sync'
import { instanceType, isClass } from '../checker/class-chain.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { unionMembers } from '../checker/type-parts.js'
import { functionOf, isAsyncOrGenerator } from '../names/function-syntax.js'
import { onlyClassNamed } from '../names/project-search.js'
import { resolveNameInComment } from '../names/resolve-name.js'
import { propertyOf, typeOfProperty } from '../names/properties.js'
import { anyError, httpError, recordNotSaved } from './errors/error-classes.js'
import { withStatuses } from './errors/error-status.js'
import { errorsOfType } from './errors/errors-of-type.js'
import { errorCause, type PossibleThrow, possibleThrow, type ThrowCause } from './possible-throw.js'
import { unreadError } from './unread-error.js'

/** What is between the braces of `{NotFound}` or `{@link NotFound}`. */
const typeInBraces = /^\{(?:@link\s+)?([^}]+)\}/
/** The bar in `NotFound | Gone`, but not that in `HttpError<404 | 410>`. */
const barBetweenClasses = /\|(?![^<]*>)/
/** `errors.NotFound` or `HttpError<404 | 410>`, perhaps after `import('./errors.js').`. */
const classReference =
  /^(?:import\([^)]*\)\.)?(?<path>[\p{ID_Continue}$.]+)(?:<(?<statuses>[\d\s|]+)[,>].*|<.*)?$/u
/** Types that people write in the tag without meaning a class. */
const namesNoClass = /^(?:any|unknown|string|never|\*)$/

/** What the `@throws {Class}` tags of a declaration say. */
export function taggedThrows(reflector: Reflector, declaration: Node): PossibleThrow[] {
  if (!fileHasTag(reflector, declaration)) return []
  return reflector.memo(taggedThrows, declaration, () => {
    const causes = taggedClasses(declaration).flatMap((text) => causesOf(reflector, text, declaration))
    if (causes.length === 0) return []
    const timing = failsLater(reflector, declaration) ? 'later' : 'now'
    return causes.map((cause) => possibleThrow(cause, timing))
  })
}

function fileHasTag(reflector: Reflector, node: Node): boolean {
  const file = node.getSourceFile()
  return reflector.memo(fileHasTag, file, () => file.text.includes('@throws'))
}

/** `['NotFound', 'HttpError<402>']` for `@throws {NotFound | HttpError<402>}`. */
function taggedClasses(declaration: Node): string[] {
  const documented = docblockHolder(declaration)
  if (!documented) return []
  const tags = readDoc(documented)?.tags ?? []
  return tags
    .filter(([name]) => name === 'throws')
    .map(([, text]) => typeInBraces.exec(text)?.[1])
    .filter((type) => type !== undefined)
    .flatMap((type) => type.split(barBetweenClasses))
    .map((text) => text.trim())
}

/** The tags for `new Class()` are on its constructor, and those of `const charge = …` on the whole statement. */
function docblockHolder(declaration: Node): Node | undefined {
  if (isClass(declaration)) return functionOf(declaration)
  if (is.isVariableDeclaration(declaration)) return declaration.parent.parent
  return declaration
}

/** Whether a function's errors come out of the promise or the generator that it returns. */
function failsLater(reflector: Reflector, declaration: Node): boolean {
  if (isClass(declaration)) return false
  if (isAsyncOrGenerator(declaration)) return true
  const signatures = reflector.typeAt(declaration).getNonNullableType().getCallSignatures()
  return signatures
    .flatMap((signature) => unionMembers(signature.getReturnType()))
    .some((result) => propertyOf(result, 'then'))
}

/** The errors that one class of a tag stands for, or a warning if it names none. */
function causesOf(reflector: Reflector, text: string, declaration: Node): ThrowCause[] {
  const { path = '', statuses: statusText } = classReference.exec(text)?.groups ?? {}
  const statuses = statusText?.split('|').map(Number)
  const type = typeNamed(reflector, path.split('.'), declaration)
  if (type) {
    const errors = errorsOfType(reflector, type).flatMap((error) => withStatuses(error, statuses))
    return errors.map(errorCause)
  }

  // This package's own errors need no import.
  if (path === 'HttpError')
    return withStatuses({ classes: [httpError, anyError] }, statuses ?? []).map(errorCause)
  if (path === 'RecordNotSavedError') return [errorCause(recordNotSaved)]
  if (namesNoClass.test(text)) return []

  const warning = unreadError(reflector, declaration, {
    problem: `@throws {${text}} names no class that is known here, so that error is not documented.`,
    fix: 'Correct the name, or import the class into this file (`import type` will do).',
  })
  return [warning]
}

/** The type of the instances of the class that `['errors', 'NotFound']` names at this place. */
function typeNamed(reflector: Reflector, path: string[], place: Node): Type | undefined {
  const { checker } = reflector
  const symbol = resolveNameInComment(reflector, path, place)
  if (!symbol) {
    // A file seldom imports what only a comment names, so the app's one class of that name will do.
    const unimported = onlyClassNamed(reflector, path.at(-1)!)
    return unimported && instanceType(reflector, unimported)
  }
  if (symbol.flags & SymbolFlags.Type) return checker.getDeclaredTypeOfSymbol(symbol)
  // A constant that holds a class, such as @fastify/error makes.
  return typeOfProperty(reflector, checker.getTypeOfSymbol(symbol), 'prototype')
}
