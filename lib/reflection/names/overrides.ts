// The checker reads `this.save()` in a base class as the base's own method. When a subclass inherits that code,
// the subclass's override runs. So code is read together with the class that it runs for, its `thisClass`.

import {
  type ClassLikeDeclaration,
  type Node,
  type PropertyAccessExpression,
  SyntaxKind,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import { ancestry, instanceType, isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { unwrap } from '../checker/syntax.js'
import { appClassOf } from './app-code.js'
import { isThisOrSuper } from './expression-syntax.js'
import { classAround, isStatic } from './function-syntax.js'
import { mayHaveSubclasses } from './project-search.js'
import { resolveName } from './resolve-name.js'
import { propertyOf } from './properties.js'

/** What is needed to resolve the calls in one function. */
export interface CallContext {
  readonly reflector: Reflector
  /** The class of `this`, where that is a subclass of the class that has the function. */
  readonly thisClass?: ClassLikeDeclaration | undefined
}

/** The `thisClass` of a member that runs for an instance of this class, such as an action for its controller. */
export function thisClassOfMember(
  instanceClass: ClassLikeDeclaration,
  member: Node,
): ClassLikeDeclaration | undefined {
  return classAround(member) === instanceClass ? undefined : instanceClass
}

/** The `thisClass` of `code`, when a call of `callee` runs it. */
export function thisClassOfCall(
  context: CallContext,
  callee: Node,
  code: Node,
): ClassLikeDeclaration | undefined {
  const { reflector } = context
  const owner = classAround(code)
  if (!owner || isStatic(code)) return undefined
  if (!mentionsThis(reflector, code)) return undefined

  const receiverClass = classOfReceiver(context, callee, code)
  if (!receiverClass || receiverClass === owner) return undefined
  const inheritsCode = ancestry(reflector, receiverClass).chain.includes(owner)
  return inheritsCode ? receiverClass : undefined
}

function mentionsThis(reflector: Reflector, code: Node): boolean {
  return reflector.memo(mentionsThis, code, () => /\b(?:this|super)\b/.test(code.getText()))
}

/** The class of the object that a call runs on: that of `users` in `users.find()`, or `Users` in `new Users()`. */
function classOfReceiver(context: CallContext, callee: Node, code: Node): ClassLikeDeclaration | undefined {
  const isMethodCall = is.isPropertyAccessExpression(callee)
  const receiver = isMethodCall ? unwrap(callee.expression) : callee
  // A function that is written inside a method, and called as `check()`, has the `this` of that method.
  const isInnerFunction = !isMethodCall && !isClass(code)
  if (isThisOrSuper(receiver) || isInnerFunction) return context.thisClass ?? classAround(callee)

  // The receiver's type takes a round trip, which most classes can do without.
  if (!mayHaveSubclasses(context.reflector, classAround(code)!)) return undefined
  return appClassOf(typeInContext(context, receiver).getNonNullableType())
}

/** The type of an expression. That of `this` or of `this.users` is the one that `thisClass` gives it. */
export function typeInContext(context: CallContext, node: Node): Type {
  return typeInThisClass(context, node) ?? context.reflector.typeAt(node)
}

function typeInThisClass(context: CallContext, node: Node): Type | undefined {
  const { reflector, thisClass } = context
  if (!thisClass) return undefined
  if (node.kind === SyntaxKind.ThisKeyword) return instanceType(reflector, thisClass)
  if (!startsWithThis(node)) return undefined

  const owner = typeInThisClass(context, unwrap(node.expression))
  const member = owner && propertyOf(owner, node.name.text)
  if (!member) return undefined
  return reflector.memo(typeInThisClass, member, () =>
    reflector.checker.getTypeOfSymbol(member).getNonNullableType(),
  )
}

/** True for `this.users` and `this.users.find`, but not for `this.#users`, which no subclass can replace. */
function startsWithThis(node: Node): node is PropertyAccessExpression {
  if (!is.isPropertyAccessExpression(node) || is.isPrivateIdentifier(node.name)) return false
  const object = unwrap(node.expression)
  return object.kind === SyntaxKind.ThisKeyword || startsWithThis(object)
}

/** The member that `this.save` or `this.users.find` is for `thisClass`, whether overridden or inherited. */
export function memberInThisClass(context: CallContext, access: Node): Symbol | undefined {
  if (!context.thisClass || !startsWithThis(access)) return undefined
  const owner = typeInContext(context, unwrap(access.expression))
  return propertyOf(owner, access.name.text)
}

/** Whether `thisClass` makes `this.save` another member than the one that the checker sees there. */
export function isOverridden(context: CallContext, access: Node): boolean {
  const actual = memberInThisClass(context, access)?.declarations[0]
  if (!actual) return false
  const declared = resolveName(context.reflector, access)?.declarations[0]
  return actual.path !== declared?.path || actual.index !== declared.index
}
