import { type ClassLikeDeclaration, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import { readStatuses } from '../../checker/read-statuses.js'
import { isClass } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, hasModifier, isFunction } from '../../checker/syntax.js'
import type { KnownError } from '../possible-throw.js'
import {
  anyError,
  baseClause,
  baseType,
  classesOf,
  classNamedBy,
  declarationOf,
  httpError,
  notSavedError,
  ownClass,
} from './error-classes.js'
import {
  type Arguments,
  bindError,
  detailsIn,
  statusesAt,
  statusNames,
  telling,
  typeOfProperty,
} from './error-status.js'
import { isAssignment, nameOf } from '../value-sources.js'
import { isAppFile } from '../app-files.js'
import { functionOf, returnedBy } from '../throw-points.js'
import { partsOfUnion } from '../callees.js'

export const notSaved: KnownError = { classes: [notSavedError, anyError], status: 'validation' }

/** `new Class(…)`, or the base in `extends Class`. */
type Construction = Node & { expression: Node; typeArguments?: readonly Node[] | undefined }

/** The errors that a class makes of these arguments. `typeOf` is asked where the class's code cannot be read. */
export function construct(
  reflector: Reflector,
  written: Construction,
  args: Arguments,
  typeOf: () => Type | undefined,
): KnownError[] {
  const named = classNamedBy(reflector, written.expression)
  if (named === anyError) return [{ classes: [anyError] }]
  if (named === httpError && args && args[0]?.kind !== SyntaxKind.SpreadElement) {
    const stated = written.typeArguments?.[1]
    const details = telling(stated && reflector.typesAt([stated])[0]) ?? detailsIn(reflector, args[2])
    return statusesAt(reflector, args[0]).map((status) => ({
      classes: [httpError, anyError],
      status,
      details,
    }))
  }
  if (named?.declaration && isClass(named.declaration)) return ofClass(reflector, named.declaration, args)
  const type = typeOf()
  const errors = type ? errorsOfType(reflector, type) : []
  return named?.declaration
    ? errors.map((error) => ({ ...error, classes: [named, ...error.classes] }))
    : errors
}

const open = new Set<Node>()

export function ofClass(
  reflector: Reflector,
  declaration: ClassLikeDeclaration,
  args: Arguments,
): KnownError[] {
  // A class that extends itself does not compile, but types are read all the same.
  if (open.has(declaration)) return []
  const constructor = functionOf(declaration)
  const base = baseClause(declaration)
  const passed = constructor ? superArguments(constructor) : args
  open.add(declaration)
  let inherited: KnownError[]
  try {
    inherited = base
      ? construct(reflector, base as Construction, passed, () => baseType(reflector, declaration))
      : []
  } finally {
    open.delete(declaration)
  }
  const own = ownStatuses(reflector, declaration)
  return (inherited.length > 0 ? inherited : [{ classes: [] }])
    .flatMap((error: KnownError) =>
      (own ?? [error.status]).map((status) => ({
        ...error,
        status,
        classes: [ownClass(declaration), ...error.classes],
      })),
    )
    .flatMap((error) =>
      bindError(reflector, error, ({ parameter }) => parameter.parent === constructor, args),
    )
}

function superArguments(constructor: Node): Arguments {
  const calls = findAll(constructor, is.isCallExpression)
  return calls.find(({ expression }) => expression.kind === SyntaxKind.SuperKeyword)?.arguments
}

/** The statuses that a class sets itself, in a field, a getter or its constructor. */
function ownStatuses(
  reflector: Reflector,
  declaration: ClassLikeDeclaration,
): KnownError['status'][] | undefined {
  const constructor = functionOf(declaration)
  const assignments = constructor ? findAll(constructor, isAssignment, (node) => !isFunction(node)) : []
  for (const name of statusNames) {
    const assigned = assignments
      .filter(({ left }) => left.getText() === `this.${name}`)
      .map(({ right }) => right)
    const member = declaration.members.find(
      (each) => nameOf(each) === name && !hasModifier(each, SyntaxKind.StaticKeyword),
    )
    const initial =
      member && is.isPropertyDeclaration(member)
        ? (member.initializer ?? [])
        : member
          ? returnedBy(member)
          : []
    const values = [assigned, initial].flat()
    if (values.length > 0) return values.flatMap((value) => statusesAt(reflector, value))
    const parameter = constructor?.parameters
      ?.filter(is.isParameterDeclaration)
      .find((each) => nameOf(each) === name && each.modifiers?.length)
    if (parameter) return [{ parameter, usedAt: parameter }]
  }
  return undefined
}

/** A subclass's own member of this name is not what `HttpError` sends. One under `declare` only gives a type. */
function hasOwnDetails(type: Type): boolean {
  const handle = type.getProperty('details')?.valueDeclaration
  const member = handle && isAppFile(handle.path) ? handle.resolve() : undefined
  return (
    member !== undefined &&
    !is.isPropertySignatureDeclaration(member) &&
    !hasModifier(member, SyntaxKind.DeclareKeyword)
  )
}

/** The errors that a value of this type may be. */
export function errorsOfType(reflector: Reflector, thrown: Type): KnownError[] {
  return partsOfUnion(thrown).flatMap((type) =>
    reflector.memo(errorsOfType, type.id, (): KnownError[] => {
      if (!type.isObjectType() && !type.isIntersectionType()) return []
      const classes = classesOf(reflector, type)
      if (classes.includes(notSavedError)) return [{ ...notSaved, classes }]
      const typed = statusNames.map((name) => typeOfProperty(reflector, type, name)).find(Boolean)
      const statuses = typed && readStatuses(typed.getNonNullableType())
      const stated =
        classes.includes(httpError) && !hasOwnDetails(type)
          ? telling(typeOfProperty(reflector, type, 'details')?.getNonNullableType())
          : undefined
      const declaration = declarationOf(type)
      const made: KnownError[] = declaration ? ofClass(reflector, declaration, undefined) : [{ classes }]
      // `unknown` without its null is `{}`, which would leave nothing of the details.
      const isStated = telling(typeOfProperty(reflector, type, 'details'))
      return made.flatMap((error) =>
        (statuses ?? [error.status]).map((status) => ({
          classes,
          status,
          details: (isStated && stated) ?? error.details,
        })),
      )
    }),
  )
}
