import type { ClassLikeDeclaration, Node, ParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { nameOf } from '../../checker/syntax.js'
import { isAssignment } from '../../names/expression-syntax.js'
import { findInOwnCode, functionOf, isStatic, returnedBy } from '../../names/function-syntax.js'
import type { ErrorStatus } from '../possible-throw.js'
import { errorStatusesAt, statusProperties } from './error-status.js'

/** The statuses that an error class sets itself. Undefined if it leaves that to its base. */
export function statusesSetByClass(
  reflector: Reflector,
  owner: ClassLikeDeclaration,
): ErrorStatus[] | undefined {
  for (const name of statusProperties) {
    const values = [...valuesAssignedInConstructor(owner, name), ...valuesOfMember(owner, name)]
    if (values.length > 0) return values.flatMap((value) => errorStatusesAt(reflector, value))

    const parameter = parameterProperty(owner, name)
    if (parameter) return [{ parameter, usedAt: parameter }]
  }
  return undefined
}

/** `this.statusCode = 404` */
function valuesAssignedInConstructor(owner: ClassLikeDeclaration, name: string): Node[] {
  const constructor = functionOf(owner)
  if (!constructor) return []
  return findInOwnCode(constructor, isAssignment)
    .filter(({ left }) => left.getText() === `this.${name}`)
    .map(({ right }) => right)
}

/** `statusCode = 404`, or `get statusCode() { return 404 }` */
function valuesOfMember(owner: ClassLikeDeclaration, name: string): Node[] {
  const member = owner.members.find((each) => nameOf(each) === name && !isStatic(each))
  if (!member) return []
  if (!is.isPropertyDeclaration(member)) return returnedBy(member)
  return member.initializer ? [member.initializer] : []
}

/** `constructor(readonly statusCode: number)` */
function parameterProperty(owner: ClassLikeDeclaration, name: string): ParameterDeclaration | undefined {
  return functionOf(owner)?.parameters.find((each) => nameOf(each) === name && each.modifiers?.length)
}
