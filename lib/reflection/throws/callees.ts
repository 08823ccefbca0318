import { type ClassLikeDeclaration, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import { ancestry, instanceType, isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { hasModifier, isFunction, unwrap } from '../checker/syntax.js'
import type { ThrowContext, ParameterUse } from './possible-throw.js'
import { declarationOf } from './errors/error-classes.js'
import { nameOf, type ValueSource, sourcesOf, sourcesOfSymbol, propertyOf } from './value-sources.js'
import { isAppFile, textIndex } from './app-files.js'
import { argumentsOf, calledExpression, functionOf, returnedBy } from './throw-points.js'

/** A call that has made a function, and whose arguments that function may use. */
export interface Invocation {
  code: Node
  args: readonly Node[] | undefined
}

/** What a call may run. */
export type Callee =
  | { kind: 'code'; node: Node; madeBy?: Invocation[] }
  | { kind: 'slot'; slot: ParameterUse }
  | { kind: 'foreign'; symbol: Symbol }
  /** Nothing is known of its code, as with the method of an interface. */
  | { kind: 'opaque' }
  /** A declaration that may have a `@throws` tag. */
  | { kind: 'passed'; node: Node }

export const partsOfUnion = (type: Type): readonly Type[] => (type.isUnionType() ? type.getTypes() : [type])

export function calleesOf(reflector: Reflector, callee: Node, seen = new Set<Node>()): Callee[] {
  return reflector.memo(calleesOf, callee, () => calleesFrom(reflector, sourcesOf(reflector, callee), seen))
}

export function calleesFrom(reflector: Reflector, origins: ValueSource[], seen = new Set<Node>()): Callee[] {
  const hasCode = origins.some((origin) => origin.kind === 'code' && isFunction(origin.node))
  return origins.flatMap((origin): Callee[] => {
    if (origin.kind === 'caught') return []
    // The signatures of an overloaded function stand beside its code.
    if (origin.kind === 'opaque') return hasCode ? [] : ofType(reflector, origin.node)
    if (origin.kind !== 'code') return [origin]
    const { node } = origin
    if (isClass(node)) return constructorsOf(reflector, node)
    if (is.isGetAccessorDeclaration(node))
      return seen.has(node) ? [] : returnedTargets(reflector, node, new Set(seen).add(node))
    if (isFunction(node)) return [{ kind: 'code', node }]
    return is.isCallExpression(node) && !seen.has(node)
      ? madeBy(reflector, node, new Set(seen).add(node))
      : []
  })
}

/** `new` runs the field initializers of each class, up to the first with a constructor, which calls the rest. */
export function constructorsOf(reflector: Reflector, owner: ClassLikeDeclaration, skipped = 0): Callee[] {
  const chain = ancestry(reflector, owner).chain.filter(isClass).slice(skipped)
  const last = chain.findIndex(functionOf)
  return chain
    .slice(0, last === -1 ? undefined : last + 1)
    .filter((node) => isAppFile(node.getSourceFile().fileName))
    .map((node) => ({ kind: 'code', node }))
}

function returnedTargets(reflector: Reflector, code: Node, seen: Set<Node>): Callee[] {
  return returnedBy(code).flatMap((value) => calleesFrom(reflector, sourcesOf(reflector, value), seen))
}

/** The function that a call gives: a bound one, a closure, or a package's wrapper around its argument. */
function madeBy(reflector: Reflector, call: Node, seen: Set<Node>): Callee[] {
  const callee = calledExpression(call)
  const args = argumentsOf(call)!
  const follow = (node: Node): Callee[] => calleesFrom(reflector, sourcesOf(reflector, node), seen)
  if (is.isPropertyAccessExpression(callee) && callee.name.text === 'bind') return follow(callee.expression)
  const makers = follow(callee).filter((target) => target.kind === 'code')
  if (makers.length === 0)
    return [
      { kind: 'opaque' },
      ...args.flatMap(follow).filter((target) => target.kind === 'code' && isFunction(target.node)),
    ]
  return makers.flatMap(({ node: code }) =>
    returnedTargets(reflector, code, seen).map((made): Callee =>
      made.kind === 'code' ? { ...made, madeBy: [...(made.madeBy ?? []), { code, args }] } : made,
    ),
  )
}

/** The type of a function leads to its declaration, where no variable does. */
function ofType(reflector: Reflector, node: Node): Callee[] {
  const type = reflector.typesAt([node])[0]!
  return reflector.memo(ofType, type.id, () => {
    const signatures = partsOfUnion(type).flatMap((part) =>
      part.isObjectType() ? part.getCallSignatures() : [],
    )
    const targets = signatures.flatMap(({ declaration: handle }): Callee[] => {
      const code = handle && isAppFile(handle.path) ? handle.resolve() : undefined
      if (!code) return [{ kind: 'opaque' }]
      const documented = is.isFunctionTypeNode(code) ? code.parent : code
      return [
        { kind: 'passed', node: documented },
        (code as { body?: Node }).body ? { kind: 'code', node: code } : { kind: 'opaque' },
      ]
    })
    return targets
  })
}

/** `['users', 'find']` for `this.users.find`. */
function pathFromThis(node: Node): string[] | undefined {
  if (node.kind === SyntaxKind.ThisKeyword) return []
  if (!is.isPropertyAccessExpression(node) || is.isPrivateIdentifier(node.name)) return undefined
  const path = pathFromThis(unwrap(node.expression))
  return path && [...path, nameOf(node)!]
}

/** The type of an expression. In a base class, a subclass decides what `this` and its members are. */
export function typeIn({ reflector, thisClass: self }: ThrowContext, node: Node): Type {
  const path = self && pathFromThis(node)
  let type = path && (instanceType(reflector, self) as Type | undefined)
  for (const name of path ?? []) {
    const property = type && propertyOf(type, name)
    type =
      property &&
      reflector.memo(typeIn, property, () => reflector.checker.getTypeOfSymbol(property).getNonNullableType())
  }
  return type ?? reflector.typesAt([node])[0]!
}

/** The origins of `this.name`, if a subclass may have replaced it. */
export function overridden(scope: ThrowContext, callee: Node): ValueSource[] | undefined {
  if (!scope.thisClass || !is.isPropertyAccessExpression(callee) || !pathFromThis(callee)) return undefined
  const member = propertyOf(typeIn(scope, unwrap(callee.expression)), callee.name.text)
  return member && sourcesOfSymbol(scope.reflector, member, callee)
}

export function classAround(node: Node | undefined): ClassLikeDeclaration | undefined {
  return !node || isClass(node) ? node : classAround(node.parent)
}

function mayHaveSubclasses(reflector: Reflector, owner: ClassLikeDeclaration): boolean {
  return !is.isSourceFile(owner.parent) || !owner.name || textIndex(reflector).bases.has(owner.name.text)
}

/** The class of `this` in the code that a call runs, where it is not the class which has that code. */
export function thisClassFor(
  scope: ThrowContext,
  callee: Node,
  code: Node,
): ClassLikeDeclaration | undefined {
  const { reflector } = scope
  const owner = classAround(code)
  if (!owner || hasModifier(code, SyntaxKind.StaticKeyword) || !mayHaveSubclasses(reflector, owner))
    return undefined
  if (
    !reflector.memo(thisClassFor, code, () =>
      code.getSourceFile().text.slice(code.pos, code.end).includes('this.'),
    )
  )
    return undefined
  const receiver = is.isPropertyAccessExpression(callee) ? unwrap(callee.expression) : undefined
  const isSame = receiver
    ? receiver.kind === SyntaxKind.ThisKeyword || receiver.kind === SyntaxKind.SuperKeyword
    : !isClass(code) || callee.kind === SyntaxKind.SuperKeyword
  const self = isSame
    ? (scope.thisClass ?? classAround(callee))
    : declarationOf(typeIn(scope, receiver ?? callee).getNonNullableType())
  return self && self !== owner && ancestry(reflector, self).chain.includes(owner) ? self : undefined
}
