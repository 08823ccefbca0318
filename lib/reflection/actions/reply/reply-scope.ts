import type { Expression, Node, ParameterDeclaration, VariableDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { fastifyRole } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { unwrap } from '../../checker/syntax.js'
import { type FunctionNode, withBody } from './find-helper.js'

/** The reply, Node's response below it, or the event stream that @fastify/sse puts on it. */
export type ReplyPart = 'reply' | 'raw' | 'sse'

/** A function, with the scope in which it was written. */
export interface Closure {
  node: FunctionNode
  scope: ReplyScope
}

/** What the names in one function stand for. */
export class ReplyScope {
  readonly roles: Map<string, ReplyPart | undefined>
  /** The type of the argument that each parameter of a helper was given. */
  readonly given: Map<string, () => Type>
  /** Local functions, which act where they are used and not where they are written. */
  readonly closures: Map<string, Closure>
  /** The function is not the action, nor inside it. */
  isHelper: boolean
  /** The function decorates the reply, which is its `this`. */
  isDecorator: boolean

  constructor(
    readonly reflector: Reflector,
    outer?: ReplyScope,
  ) {
    this.roles = new Map(outer?.roles)
    this.given = new Map(outer?.given)
    this.closures = new Map(outer?.closures)
    this.isHelper = outer?.isHelper ?? true
    this.isDecorator = outer?.isDecorator ?? false
  }

  /** The scope of a function inside this one. */
  inner(parameters: readonly ParameterDeclaration[]): ReplyScope {
    const scope = new ReplyScope(this.reflector, this)
    for (const { name } of parameters) {
      scope.roles.set(name.getText(), undefined)
      scope.given.delete(name.getText())
      scope.closures.delete(name.getText())
    }
    return scope
  }

  /** A helper's `status: number` or `data: T` says less than the argument that it was given. */
  typeOf(node: Node): Type {
    const type = this.reflector.typesAt([node])[0]!
    const vague = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive | TypeFlags.TypeParameter
    const isVague = type.flags & (vague | TypeFlags.String | TypeFlags.Number)
    return (isVague && is.isIdentifier(node) && this.given.get(node.text)?.()) || type
  }

  /** Only the names that are likely to be the reply are put to the checker, unless `isSuspect`. */
  roleOf(wrapped: Expression, isSuspect = false): ReplyPart | undefined {
    const node = unwrap(wrapped)
    if (is.isIdentifier(node) && this.roles.has(node.text)) return this.roles.get(node.text)
    if (is.isThisExpression(node)) return this.isDecorator ? 'reply' : undefined
    if (is.isCallExpression(node) && is.isPropertyAccessExpression(node.expression)) {
      const role = this.roleOf(node.expression.expression, isSuspect)
      if (role === 'raw')
        return /^(?:writeHead|setHeader)$/.test(node.expression.name.text) ? role : undefined
      return role === 'reply' && this.#isReply(node) ? role : undefined
    }
    const name = is.isPropertyAccessExpression(node) ? node.name.text : is.isIdentifier(node) && node.text
    if (is.isPropertyAccessExpression(node) && (name === 'raw' || name === 'sse'))
      return this.roleOf(node.expression, true) === 'reply' ? name : undefined
    return (isSuspect || name === 'reply') && this.#isReply(node) ? 'reply' : undefined
  }

  /** The function that an expression is or names. */
  closureOf(node: Node): Closure | undefined {
    if (is.isIdentifier(node)) return this.closures.get(node.text)
    const own = withBody(node)
    return own && { node: own, scope: this }
  }

  /** Whether an argument is the reply, or an object with it in a field. */
  holdsReply(argument: Expression): boolean {
    const node = unwrap(argument)
    if (!is.isObjectLiteralExpression(node)) return this.roleOf(node) !== undefined
    return node.properties.some((property) =>
      is.isShorthandPropertyAssignment(property)
        ? this.holdsReply(property.name as Expression)
        : is.isPropertyAssignment(property) && this.holdsReply(property.initializer),
    )
  }

  /** Notes `const res = reply.raw`. A reply that is taken out of a collection is another request's. */
  declare({ name, initializer, parent }: VariableDeclaration): void {
    const isTaken = initializer
      ? /\.(?:get|pop|shift|at|find)\([^]*\)!?$/.test(initializer.getText())
      : is.isForOfStatement(parent.parent)
    if (isTaken) this.roles.set(name.getText(), undefined)
    else if (initializer) this.bind(name, this.roleOf(initializer))
  }

  /** Gives a role to a name, or to the parts of `{ raw }`. */
  bind(name: Node, role: ReplyPart | undefined): void {
    if (role && is.isIdentifier(name)) this.roles.set(name.text, role)
    if (role !== 'reply' || !is.isObjectBindingPattern(name)) return
    for (const element of name.elements) {
      const part = (element.propertyName ?? element.name)?.getText()
      if (part === 'raw' || part === 'sse') this.roles.set(element.name!.getText(), part)
    }
  }

  #isReply(node: Node): boolean {
    const type = this.reflector.typesAt([node])[0]!
    const read = (): boolean => fastifyRole(type.isUnionType() ? type.getNonNullableType() : type) === 'reply'
    return this.reflector.memo(ReplyScope, type.id, read)
  }
}
