import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isFunction, unwrap } from '../checker/syntax.js'
import { bind } from './bind.js'
import { construct, errorsOfType } from './construct-error.js'
import { type Cause, type Scope, type Thrown } from './effect.js'
import { classesOf } from './error-classes.js'
import { statusesAt, statusesOf, statusNames } from './error-parts.js'
import { type Origin, originsOf, originsOfMember, valuesIn } from './origins.js'
import { argumentsOf, calleeOf } from './sites.js'
import { isDeclaredIn } from './symbols.js'
import { partsOfUnion, targetsOf } from './targets.js'

const asCause = (error: Thrown): Cause => ({ kind: 'error', error })

/** The errors that an expression may give. */
export function errorsAt(scope: Scope, expression: Node): Cause[] {
  const { reflector } = scope
  const causes = errorsFrom(scope, originsOf(reflector, expression))
  if (causes.length < 2 || !is.isIdentifier(unwrap(expression as never))) return causes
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
  const withStatuses = (causes: Cause[], statuses: Thrown['status'][] | undefined): Cause[] =>
    causes.flatMap((cause) =>
      cause.kind === 'error' && statuses
        ? statuses.map((status) => asCause({ ...cause.error, status }))
        : [cause],
    )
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
