import type { Expression, Identifier, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isClass } from '../../checker/class-chain.js'
import { isFunction, unwrap } from '../../checker/syntax.js'
import { applyArguments } from '../apply-arguments.js'
import { construct, errorsOfType, ofClass } from './construct-error.js'
import { type ThrowCause, type ThrowContext, type KnownError } from '../possible-throw.js'
import { classesOf } from './error-classes.js'
import { statusesAt, statusesOf, statusNames } from './error-status.js'
import { localDeclarations, outermost, referencesTo } from '../local-names.js'
import {
  isAssignment,
  nameOf,
  type ValueSource,
  sourcesOf,
  sourcesOfMember,
  valuesIn,
} from '../value-sources.js'
import { argumentsOf, calledExpression } from '../throw-points.js'
import { isDeclaredIn } from '../symbols.js'
import { partsOfUnion, calleesOf } from '../callees.js'

const asCause = (error: KnownError): ThrowCause => ({ kind: 'error', error })

function withStatuses(causes: ThrowCause[], statuses: KnownError['status'][] | undefined): ThrowCause[] {
  return causes.flatMap((cause) =>
    cause.kind === 'error' && statuses
      ? statuses.map((status) => asCause({ ...cause.error, status }))
      : [cause],
  )
}

/** What `error.statusCode = 404` gives a variable. */
function statusesSetOn({ reflector }: ThrowContext, name: Identifier): KnownError['status'][] | undefined {
  const uses = (localDeclarations(name) ?? []).filter(is.isVariableDeclaration).flatMap(referencesTo)
  const values = uses.flatMap((use) => {
    const access = outermost(use).parent
    const { parent } = access
    const isSet = statusNames.includes(nameOf(access) ?? '') && isAssignment(parent) && parent.left === access
    return isSet ? [parent.right] : []
  })
  return values.length > 0 ? values.flatMap((value) => statusesAt(reflector, value)) : undefined
}

/** The errors that a class or a function which was handed over makes. */
export function errorsMadeBy(scope: ThrowContext, origins: ValueSource[]): ThrowCause[] {
  return origins.flatMap((origin): ThrowCause[] => {
    if (origin.kind === 'slot') return [{ kind: 'makes', slot: origin.slot }]
    if (origin.kind !== 'code') return []
    const { node: code } = origin
    if (isClass(code)) return ofClass(scope.reflector, code, undefined).map(asCause)
    return isFunction(code)
      ? applyArguments(scope, scope.ask('returns', code), { code, args: undefined }).map(({ cause }) => cause)
      : []
  })
}

/** The errors that an expression may give. */
export function errorsAt(scope: ThrowContext, expression: Node): ThrowCause[] {
  const { reflector } = scope
  const name = unwrap(expression as Expression)
  const made = errorsFrom(scope, sourcesOf(reflector, name))
  if (!is.isIdentifier(name)) return made
  const causes = withStatuses(made, statusesSetOn(scope, name))
  if (causes.length < 2) return causes
  // A test such as `result instanceof Conflict` may have left only some of them.
  const left = partsOfUnion(reflector.typesAt([expression])[0]!).map((type) => classesOf(reflector, type)[0])
  if (!left.every((each) => each?.declaration)) return causes
  return causes.filter(
    (cause) =>
      cause.kind !== 'error' || cause.error.classes.some(({ key }) => left.some((each) => each!.key === key)),
  )
}

export function errorsFrom(scope: ThrowContext, origins: ValueSource[]): ThrowCause[] {
  const { reflector } = scope
  return origins.flatMap((origin): ThrowCause[] => {
    // What a `catch` throws again is told where the error meets it.
    if (origin.kind === 'passed' || origin.kind === 'caught') return []
    if (origin.kind === 'slot') return [{ kind: 'throws', slot: origin.slot }]
    const { node } = origin
    const typeOf = () => reflector.typesAt([node])[0]!
    const makers = argumentsOf(node)
      ? sourcesOf(reflector, calledExpression(node)).filter(({ kind }) => kind === 'slot')
      : []
    if (makers.length > 0) return errorsMadeBy(scope, makers)
    if (is.isNewExpression(node)) return construct(reflector, node, argumentsOf(node), typeOf).map(asCause)
    if (is.isCallExpression(node)) return madeByCall(scope, node)
    if (is.isObjectLiteralExpression(node))
      return (statusesGivenBy(scope, node) ?? []).map((status) => asCause({ classes: [], status }))
    return errorsOfType(reflector, typeOf()).map(asCause)
  })
}

function statusesGivenBy({ reflector }: ThrowContext, object: Node): KnownError['status'][] | undefined {
  const name = statusNames.find((each) => valuesIn(object, each).length > 0)
  return name ? statusesOf(reflector, sourcesOfMember(reflector, object, name, object)) : undefined
}

function madeByCall(scope: ThrowContext, call: Node): ThrowCause[] {
  const { reflector } = scope
  const args = argumentsOf(call)!
  const callee = calledExpression(call)
  const targets = calleesOf(reflector, callee)
  const factories = targets.flatMap((target) =>
    target.kind === 'code' && isFunction(target.node) ? [target] : [],
  )
  if (factories.length > 0) {
    return factories.flatMap(({ node, madeBy = [] }) =>
      [{ code: node, args }, ...madeBy]
        .reduce((effects, making) => applyArguments(scope, effects, making), scope.ask('returns', node))
        .map(({ cause }) => cause),
    )
  }
  if (args[0] && args[1] && callee.getText() === 'Object.assign')
    return withStatuses(errorsAt(scope, args[0]), statusesGivenBy(scope, args[1]))

  const errors = errorsOfType(reflector, reflector.typesAt([call])[0]!)
  // `httpErrors.createError(404)` has no status in its type.
  const takesStatus = targets.some(
    (target) => target.kind === 'foreign' && isDeclaredIn(target.symbol, /\/@fastify\/sensible\//),
  )
  const isOpen = takesStatus && errors.every(({ status }) => status === undefined)
  return withStatuses(errors.map(asCause), isOpen ? statusesAt(reflector, args[0]) : undefined)
}
