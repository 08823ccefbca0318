import type { CallExpression, ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Signature, Symbol } from 'typescript/sync'
import { isAppFile } from '../../files/is-app-file.js'
import { ancestry, isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction } from '../checker/syntax.js'
import { unionMembers } from '../checker/type-parts.js'
import { appDeclaration } from './app-code.js'
import { type CallArguments, calledExpression } from './expression-syntax.js'
import { functionOf, isFunctionWithBody, returnedBy } from './function-syntax.js'
import { type CallContext, memberInThisClass } from './overrides.js'
import { type ParameterUse, sourcesOf, sourcesOfSymbol, type ValueSource } from './value-sources.js'

/** A function or a class, and the arguments that one call gives it. */
export interface Invocation {
  code: Node
  args: CallArguments
}

/** A function of the app, or a class for its constructor and field initializers. */
export interface AppCallee {
  kind: 'code'
  node: Node
  /** The calls that made the function, whose arguments it may use: `guard(403)` in `const deny = guard(403)`. */
  madeBy?: Invocation[]
}

/** What a call may run. */
export type Callee =
  | AppCallee
  /** A callback, which only the caller of the function around the call knows. */
  | { kind: 'parameter'; use: ParameterUse }
  /** A function of a package or of the platform. */
  | { kind: 'external'; symbol: Symbol }
  /** Nothing is known of its code, as with the method of an interface. */
  | { kind: 'unknown' }
  /** No function, but a declaration that was met on the way, which may have a `@throws` tag. */
  | { kind: 'declaration'; node: Node }

/** Everything that a call of this expression may run. */
export function calleesOf(context: CallContext, expression: Node): Callee[] {
  const { reflector } = context
  const member = memberInThisClass(context, expression)
  if (member) return calleesFrom(reflector, sourcesOfSymbol(reflector, member, expression))
  return reflector.memo(calleesOf, expression, () => calleesFrom(reflector, sourcesOf(reflector, expression)))
}

/** The functions and classes of the app that a call of this expression may run. */
export function appCalleesOf(context: CallContext, expression: Node): AppCallee[] {
  return calleesOf(context, expression).filter((callee) => callee.kind === 'code')
}

/** What runs when a value from these sources is called. `following` has the getters and calls that led here. */
export function calleesFrom(reflector: Reflector, sources: ValueSource[], following: Node[] = []): Callee[] {
  const hasImplementation = sources.some(isAppFunction)
  return sources.flatMap((source): Callee[] => {
    switch (source.kind) {
      case 'caught':
        return []
      case 'code':
        return calleesOfCode(reflector, source.node, following)
      case 'unknown':
        // The signatures of an overloaded function have no body, and add nothing to its implementation.
        return hasImplementation ? [] : calleesOfType(reflector, source.node)
      default:
        return [source]
    }
  })
}

/** Whether a source or a callee is a function of the app, and not a class or another value. */
export function isAppFunction(candidate: ValueSource | Callee): boolean {
  return candidate.kind === 'code' && isFunction(candidate.node)
}

function calleesOfCode(reflector: Reflector, node: Node, following: Node[]): Callee[] {
  if (following.includes(node)) return []
  if (isClass(node)) return constructorsOf(reflector, node)
  if (is.isGetAccessorDeclaration(node)) return calleesReturnedBy(reflector, node, [...following, node])
  if (is.isCallExpression(node)) return calleesMadeBy(reflector, node, [...following, node])
  return isFunction(node) ? [{ kind: 'code', node }] : []
}

/** The classes whose code `new Owner()` runs. */
export function constructorsOf(reflector: Reflector, owner: ClassLikeDeclaration): AppCallee[] {
  return upToFirstConstructor(ancestry(reflector, owner).chain.filter(isClass))
}

/** The classes whose code `super()` runs in the constructor of this one. */
export function baseConstructorsOf(reflector: Reflector, owner: ClassLikeDeclaration): AppCallee[] {
  return upToFirstConstructor(ancestry(reflector, owner).chain.filter(isClass).slice(1))
}

/** Each class runs its field initializers. The first with a constructor runs the rest through its `super()`. */
function upToFirstConstructor(chain: ClassLikeDeclaration[]): AppCallee[] {
  const callees: AppCallee[] = []
  for (const node of chain) {
    if (isAppFile(node.getSourceFile().fileName)) callees.push({ kind: 'code', node })
    if (functionOf(node)) break
  }
  return callees
}

function calleesReturnedBy(reflector: Reflector, code: Node, following: Node[]): Callee[] {
  return returnedBy(code).flatMap((value) => calleesFrom(reflector, sourcesOf(reflector, value), following))
}

/** The function that a call gives: `save.bind(this)`, the app's `guard(403)`, or a package's `memoize(save)`. */
function calleesMadeBy(reflector: Reflector, call: CallExpression, following: Node[]): Callee[] {
  const follow = (node: Node): Callee[] => calleesFrom(reflector, sourcesOf(reflector, node), following)
  const called = calledExpression(call)
  if (is.isPropertyAccessExpression(called) && called.name.text === 'bind') return follow(called.expression)

  const factories = follow(called).filter((callee) => callee.kind === 'code')
  if (factories.length === 0) {
    const wrapped = call.arguments.flatMap(follow).filter(isAppFunction)
    return [{ kind: 'unknown' }, ...wrapped]
  }
  return factories.flatMap(({ node: code }) => {
    const invocation = { code, args: call.arguments }
    return calleesReturnedBy(reflector, code, following).map((made) => withMaker(made, invocation))
  })
}

function withMaker(callee: Callee, maker: Invocation): Callee {
  if (callee.kind !== 'code') return callee
  const { madeBy = [] } = callee
  return { ...callee, madeBy: [...madeBy, maker] }
}

/** Where no variable leads to a function, its type may: that of `find: typeof findUser` does. */
function calleesOfType(reflector: Reflector, node: Node): Callee[] {
  const type = reflector.typeAt(node)
  return reflector.memo(calleesOfType, type.id, () =>
    unionMembers(type)
      .filter((part) => part.isObjectType())
      .flatMap((part) => part.getCallSignatures())
      .flatMap(calleesOfSignature),
  )
}

function calleesOfSignature(signature: Signature): Callee[] {
  const node = appDeclaration(signature.declaration)
  if (!node) return [{ kind: 'unknown' }]
  // The docblock of `type Charge = () => void` is on the alias.
  const documented = is.isFunctionTypeNode(node) ? node.parent : node
  const code: Callee = isFunctionWithBody(node) ? { kind: 'code', node } : { kind: 'unknown' }
  return [{ kind: 'declaration', node: documented }, code]
}
