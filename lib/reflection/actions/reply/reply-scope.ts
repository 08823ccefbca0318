import type {
  CallExpression,
  ClassLikeDeclaration,
  Expression,
  Node,
  ParameterDeclaration,
  PropertyAccessExpression,
  VariableDeclaration,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { fastifyRole } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { unwrap } from '../../checker/syntax.js'
import { calledName } from '../../names/expression-syntax.js'
import { type FunctionWithBody, isFunctionWithBody } from '../../names/function-syntax.js'
import type { CallContext } from '../../names/overrides.js'

/** The reply itself, Node's response in `reply.raw`, or the event stream that @fastify/sse puts in `reply.sse`. */
export type ReplyPart = 'reply' | 'raw' | 'sse'

/** A function, with the scope in which it was written. */
export interface Closure {
  node: FunctionWithBody
  scope: ReplyScope
}

/** The outermost function of a scope. A `decorator` was given to `decorateReply`, and has the reply as its `this`. */
export type ScopeOwner = 'action' | 'helper' | 'decorator'

/** The types of a helper's parameters that say less than an argument may: `status: number`, `data: T`. */
const vagueTypes =
  TypeFlags.Any |
  TypeFlags.Unknown |
  TypeFlags.NonPrimitive |
  TypeFlags.TypeParameter |
  TypeFlags.String |
  TypeFlags.Number

/** The methods of `reply.raw` that return it again, and so can be chained. */
const chainedRawMethods = new Set(['writeHead', 'setHeader'])

/** The end of `waiting.get(id)`, `waiting.shift()!` and the like. */
const takesFromCollection = /\.(?:get|pop|shift|at|find)\([^]*\)!?$/

/** What the variables of one function hold during one call of it, as far as that matters for the reply. */
export class ReplyScope implements CallContext {
  /** The variables that hold a part of the reply. Undefined marks one that is known to hold none. */
  #parts = new Map<string, ReplyPart | undefined>()
  /** For each parameter of a helper, the type of its argument. It is asked of the checker only when needed. */
  #argumentTypes = new Map<string, () => Type>()
  /** The variables that hold a function, which acts where it is used and not where it is written. */
  #closures = new Map<string, Closure>()

  constructor(
    readonly reflector: Reflector,
    readonly owner: ScopeOwner = 'helper',
    readonly thisClass?: ClassLikeDeclaration,
  ) {}

  /** Whether the code is outside the action and its callbacks. */
  get isInHelper(): boolean {
    return this.owner !== 'action'
  }

  /** The scope of a function inside this one, whose parameters shadow the outer variables. */
  inner(parameters: readonly ParameterDeclaration[]): ReplyScope {
    const scope = new ReplyScope(this.reflector, this.owner, this.thisClass)
    scope.#parts = new Map(this.#parts)
    scope.#argumentTypes = new Map(this.#argumentTypes)
    scope.#closures = new Map(this.#closures)
    for (const parameter of parameters) {
      const name = parameter.name.getText()
      scope.#parts.set(name, undefined)
      scope.#argumentTypes.delete(name)
      scope.#closures.delete(name)
    }
    return scope
  }

  /** Notes what a parameter gets from an argument, which is written in the scope `caller`. */
  bindArgument(parameterName: Node, argument: Expression, caller: ReplyScope): void {
    this.bindPart(parameterName, caller.partOf(argument))
    this.#argumentTypes.set(parameterName.getText(), () => caller.typeOf(argument))
  }

  bindClosure(name: string, closure: Closure): void {
    this.#closures.set(name, closure)
  }

  /** Notes that a name holds a part of the reply. The name may be a pattern, as in `const { raw } = reply`. */
  bindPart(name: Node, part: ReplyPart | undefined): void {
    if (!part) return
    if (is.isIdentifier(name)) this.#parts.set(name.text, part)
    if (part !== 'reply' || !is.isObjectBindingPattern(name)) return
    for (const element of name.elements) {
      const property = (element.propertyName ?? element.name)?.getText()
      if (isInnerPart(property)) this.#parts.set(element.name!.getText(), property)
    }
  }

  /** Notes `const response = reply.raw`. A reply that is taken out of a collection is another request's. */
  bindVariable(declaration: VariableDeclaration): void {
    const { name, initializer } = declaration
    if (isTakenFromCollection(declaration)) this.#parts.set(name.getText(), undefined)
    else if (initializer) this.bindPart(name, this.partOf(initializer))
  }

  /** The type of an expression. Inside `send(reply, 202)`, that of the parameter `status: number` is `202`. */
  typeOf(node: Node): Type {
    const type = this.reflector.typeAt(node)
    if (!(type.flags & vagueTypes) || !is.isIdentifier(node)) return type
    return this.argumentTypeOf(node.text) ?? type
  }

  /** The type of the argument that the parameter of this name was given. */
  argumentTypeOf(name: string): Type | undefined {
    return this.#argumentTypes.get(name)?.()
  }

  /** The function that an expression is or names. */
  closureOf(node: Node): Closure | undefined {
    if (is.isIdentifier(node)) return this.#closures.get(node.text)
    return isFunctionWithBody(node) ? { node, scope: this } : undefined
  }

  /**
   * The part of the reply that an expression gives. A type takes a round trip, so the checker is asked only about
   * what is called `reply`, or is used like one, as `res` is in `res.send(…)`.
   */
  partOf(expression: Expression, isUsedLikeReply = false): ReplyPart | undefined {
    const node = unwrap(expression)
    if (is.isIdentifier(node) && this.#parts.has(node.text)) return this.#parts.get(node.text)
    if (is.isThisExpression(node)) return this.owner === 'decorator' ? 'reply' : undefined
    if (isMethodCall(node)) return this.#partReturnedBy(node, isUsedLikeReply)

    const name = calledName(node)
    if (is.isPropertyAccessExpression(node) && isInnerPart(name))
      return this.partOf(node.expression, true) === 'reply' ? name : undefined
    if (!isUsedLikeReply && name !== 'reply') return undefined
    return this.#hasReplyType(node) ? 'reply' : undefined
  }

  /** `reply.code(202)` gives the reply again, and `reply.raw.setHeader(…)` the response. */
  #partReturnedBy(call: MethodCall, isUsedLikeReply: boolean): ReplyPart | undefined {
    const { expression: receiver, name } = call.expression
    const part = this.partOf(receiver, isUsedLikeReply)
    if (part === 'raw' && chainedRawMethods.has(name.text)) return part
    if (part === 'reply' && this.#hasReplyType(call)) return part
    return undefined
  }

  /** Whether an argument is a part of the reply, or an object literal with one: `{ reply, user }`. */
  holdsReply(argument: Expression): boolean {
    const node = unwrap(argument)
    if (!is.isObjectLiteralExpression(node)) return this.partOf(node) !== undefined
    return node.properties.some((property) => {
      if (is.isShorthandPropertyAssignment(property)) return this.holdsReply(property.name as Expression)
      return is.isPropertyAssignment(property) && this.holdsReply(property.initializer)
    })
  }

  #hasReplyType(node: Node): boolean {
    const type = this.reflector.typeAt(node)
    return this.reflector.memo(ReplyScope, type.id, () => {
      const present = type.isUnionType() ? type.getNonNullableType() : type
      return fastifyRole(present) === 'reply'
    })
  }
}

type MethodCall = CallExpression & { expression: PropertyAccessExpression }

function isMethodCall(node: Node): node is MethodCall {
  return is.isCallExpression(node) && is.isPropertyAccessExpression(node.expression)
}

function isInnerPart(name: string | undefined): name is 'raw' | 'sse' {
  return name === 'raw' || name === 'sse'
}

/** `const reply = waiting.shift()`, or `for (const reply of waiting)`. */
function isTakenFromCollection({ initializer, parent }: VariableDeclaration): boolean {
  if (initializer) return takesFromCollection.test(initializer.getText())
  return is.isForOfStatement(parent.parent)
}
