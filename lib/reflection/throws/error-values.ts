import type { Expression, Identifier, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isClass } from '../checker/class-chain.js'
import { isFunction, unwrap } from '../checker/syntax.js'
import { bind } from './bind.js'
import { construct, errorsOfType, ofClass } from './construct-error.js'
import { type Cause, type Scope, type Thrown } from './effect.js'
import { classesOf } from './error-classes.js'
import { statusesAt, statusesOf, statusNames } from './error-parts.js'
import { localDeclarations, outermost, referencesTo } from './local-names.js'
import { isAssignment, nameOf, type Origin, originsOf, originsOfMember, valuesIn } from './origins.js'
import { argumentsOf, calleeOf } from './sites.js'
import { isDeclaredIn } from './symbols.js'
import { partsOfUnion, targetsOf } from './targets.js'

const asCause = (error: Thrown): Cause => ({ kind: 'error', error })

function withStatuses(causes: Cause[], statuses: Thrown['status'][] | undefined): Cause[] {
  return causes.flatMap((cause) =>
    cause.kind === 'error' && statuses
      ? statuses.map((status) => asCause({ ...cause.error, status }))
      : [cause],
  )
}

/** What `error.statusCode = 404` gives a variable. */
function statusesSetOn({ reflector }: Scope, name: Identifier): Thrown['status'][] | undefined {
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
export function errorsMadeBy(scope: Scope, origins: Origin[]): Cause[] {
  return origins.flatMap((origin): Cause[] => {
    if (origin.kind === 'slot') return [{ kind: 'makes', slot: origin.slot }]
    if (origin.kind !== 'code') return []
    const { node: code } = origin
    if (isClass(code)) return ofClass(scope.reflector, code, undefined).map(asCause)
    return isFunction(code)
      ? bind(scope, scope.ask('returns', code), { code, args: undefined }).map(({ cause }) => cause)
      : []
  })
}

/** The errors that an expression may give. */
export function errorsAt(scope: Scope, expression: Node): Cause[] {
  const { reflector } = scope
  const name = unwrap(expression as Expression)
  const made = errorsFrom(scope, originsOf(reflector, name))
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

export function errorsFrom(scope: Scope, origins: Origin[]): Cause[] {
  const { reflector } = scope
  return origins.flatMap((origin): Cause[] => {
    // What a `catch` throws again is told where the error meets it.
    if (origin.kind === 'passed' || origin.kind === 'caught') return []
    if (origin.kind === 'slot') return [{ kind: 'throws', slot: origin.slot }]
    const { node } = origin
    const typeOf = () => reflector.typesAt([node])[0]!
    const makers = argumentsOf(node)
      ? originsOf(reflector, calleeOf(node)).filter(({ kind }) => kind === 'slot')
      : []
    if (makers.length > 0) return errorsMadeBy(scope, makers)
    if (is.isNewExpression(node)) return construct(reflector, node, argumentsOf(node), typeOf).map(asCause)
    if (is.isCallExpression(node)) return madeByCall(scope, node)
    if (is.isObjectLiteralExpression(node))
      return (statusesGivenBy(scope, node) ?? []).map((status) => asCause({ classes: [], status }))
    return errorsOfType(reflector, typeOf()).map(asCause)
  })
}

function statusesGivenBy({ reflector }: Scope, object: Node): Thrown['status'][] | undefined {
  const name = statusNames.find((each) => valuesIn(object, each).length > 0)
  return name ? statusesOf(reflector, originsOfMember(reflector, object, name, object)) : undefined
}

function madeByCall(scope: Scope, call: Node): Cause[] {
  const { reflector } = scope
  const args = argumentsOf(call)!
  const callee = calleeOf(call)
  const targets = targetsOf(reflector, callee)
  const factories = targets.flatMap((target) =>
    target.kind === 'code' && isFunction(target.node) ? [target] : [],
  )
  if (factories.length > 0) {
    return factories.flatMap(({ node, madeBy = [] }) =>
      [{ code: node, args }, ...madeBy]
        .reduce((effects, making) => bind(scope, effects, making), scope.ask('returns', node))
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
