import { type ClassLikeDeclaration, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import { extendsEntries, instanceType, isClass } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import type { CallArguments } from '../../names/expression-syntax.js'
import { functionOf } from '../../names/function-syntax.js'
import type { ParameterUse } from '../../names/value-sources.js'
import type { ErrorDetails, KnownError } from '../possible-throw.js'
import { statusesSetByClass } from './class-statuses.js'
import { anyError, appErrorClass, classNamedBy, httpError } from './error-classes.js'
import { detailsInMember, isInformative } from './error-details.js'
import { errorStatusesAt, withStatuses } from './error-status.js'
import { errorsOfType } from './errors-of-type.js'
import { withArguments } from './fill-parameters.js'
import { isNestHttpException } from './nest-exceptions.js'

/** `new Class<…>(…)`, or the base in `extends Class<…>`. */
type Construction = Node & { expression: Node; typeArguments?: readonly Node[] | undefined }

/**
 * The errors that a class makes of these arguments. Where its code cannot be read, as with a package's class,
 * the type of the instance has to do. That takes a round trip, so `getInstanceType` is called only then.
 */
export function constructError(
  reflector: Reflector,
  construction: Construction,
  args: CallArguments,
  getInstanceType: () => Type | undefined,
): KnownError[] {
  const errorClass = classNamedBy(reflector, construction.expression)
  if (errorClass === anyError) return [{ classes: [anyError] }]
  if (errorClass === httpError && hasKnownPositions(args))
    return constructHttpError(reflector, construction, args)

  const declaration = errorClass?.declaration
  if (declaration && isClass(declaration)) return constructAppError(reflector, declaration, args)

  const type = getInstanceType()
  const errors = type ? errorsOfType(reflector, type) : []
  if (isNestHttpException(errorClass) && hasKnownPositions(args))
    return errors.flatMap((error) => withStatuses(error, errorStatusesAt(reflector, args[1])))
  if (!declaration) return errors
  // The type of `const Gone = createError(…)` does not name the constant, which the `errors` option may map.
  return errors.map((error) => ({ ...error, classes: [errorClass, ...error.classes] }))
}

function hasKnownPositions(args: CallArguments): args is readonly Node[] {
  return args !== undefined && args[0]?.kind !== SyntaxKind.SpreadElement
}

/** `new HttpError<Status, Details>(status, message, { details })` */
function constructHttpError(
  reflector: Reflector,
  construction: Construction,
  args: readonly Node[],
): KnownError[] {
  const [status, , options] = args
  const details = httpErrorDetails(reflector, construction.typeArguments?.[1], options)
  return withStatuses({ classes: [httpError, anyError], details }, errorStatusesAt(reflector, status))
}

function httpErrorDetails(
  reflector: Reflector,
  typeArgument: Node | undefined,
  options: Node | undefined,
): ErrorDetails {
  const stated = typeArgument && reflector.typeAt(typeArgument)
  if (isInformative(stated)) return stated
  return detailsInMember(reflector, options, 'details')
}

/** The classes whose bases are being read. One that extends itself does not compile, but is read all the same. */
const classesInProgress = new Set<Node>()

/** The errors that a class of the app makes: what its base makes of `super(…)`, with the status that it sets itself. */
export function constructAppError(
  reflector: Reflector,
  declaration: ClassLikeDeclaration,
  args: CallArguments,
): KnownError[] {
  if (classesInProgress.has(declaration)) return []
  const inherited = constructBase(reflector, declaration, args)
  const baseErrors: KnownError[] = inherited.length > 0 ? inherited : [{ classes: [] }]
  const statuses = statusesSetByClass(reflector, declaration)

  const constructor = functionOf(declaration)
  const isGiven = ({ parameter }: ParameterUse): boolean =>
    parameter.parent === (constructor as Node | undefined)
  return baseErrors
    .map((error) => ({ ...error, classes: [appErrorClass(declaration), ...error.classes] }))
    .flatMap((error) => withStatuses(error, statuses))
    .flatMap((error) => withArguments(reflector, error, isGiven, args))
}

function constructBase(
  reflector: Reflector,
  declaration: ClassLikeDeclaration,
  args: CallArguments,
): KnownError[] {
  const [base] = extendsEntries(declaration)
  if (!base) return []

  // A class without a constructor passes all its arguments on.
  const constructor = functionOf(declaration)
  const baseArgs = constructor ? superArguments(constructor) : args
  const getBaseType = () => instanceType(reflector, declaration).getBaseTypes()?.[0]
  classesInProgress.add(declaration)
  try {
    return constructError(reflector, base as Construction, baseArgs, getBaseType)
  } finally {
    classesInProgress.delete(declaration)
  }
}

function superArguments(constructor: Node): CallArguments {
  const calls = findAll(constructor, is.isCallExpression)
  return calls.find(({ expression }) => expression.kind === SyntaxKind.SuperKeyword)?.arguments
}
