import type { ClassLikeDeclaration, Expression, Node, ParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Signature, Symbol } from 'typescript/sync'
import { InvalidAction } from '../../diagnostics/errors.js'
import { isActionName } from '../../manifest/manifest.js'
import { ancestry, instanceType } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { declaredName } from '../checker/register-value.js'
import { isFunction, isHidden, unwrap } from '../checker/syntax.js'

/** The function of an action. One from a declaration file has no body. */
export interface ActionNode extends Node {
  readonly parameters: readonly ParameterDeclaration[]
  /** The declared return type. */
  readonly type?: Node
  readonly body?: Node
  readonly asteriskToken?: Node
}

/** A member of a controller that is an action. */
export interface ActionMember {
  symbol: Symbol
  /** The method, or the property in `listAction = () => …`. */
  declaration: Node
  /** The method itself, or the function that the property holds. */
  action: ActionNode
}

/** The actions of a controller. Those of its base classes come first. */
export function actionMembersOf(reflector: Reflector, controller: ClassLikeDeclaration): ActionMember[] {
  const { chain } = ancestry(reflector, controller)
  const depthOf = ({ declaration }: ActionMember): number =>
    chain.indexOf(declaration.parent as ClassLikeDeclaration)
  return instanceType(reflector, controller)
    .getProperties()
    .filter((symbol) => isActionName(symbol.name))
    .map((symbol) => asActionMember(reflector, symbol, controller))
    .filter((member) => member !== undefined)
    .sort((a, b) => depthOf(b) - depthOf(a))
}

/** The names of a controller's members that look like actions, and are not among these. */
export function nonActionsOf(
  reflector: Reflector,
  controller: ClassLikeDeclaration,
  actions: ActionMember[],
): string[] {
  const names = instanceType(reflector, controller)
    .getProperties()
    .filter((symbol) => !actions.some((action) => action.symbol === symbol))
    .map(({ name }) => name)
  return names.filter(isActionName)
}

function asActionMember(
  reflector: Reflector,
  symbol: Symbol,
  controller: ClassLikeDeclaration,
): ActionMember | undefined {
  const declaration = symbol.declarations[0]?.resolve()
  if (!declaration || isHidden(declaration)) return undefined
  const { initializer } = declaration as { initializer?: Expression }
  const action = initializer ? unwrap(initializer) : declaration
  if (!isCallable(action)) return undefined

  if (symbol.declarations.length > 1) {
    const place = `${reflector.at(declaration)} ${declaredName(controller)}.${symbol.name}`
    throw new InvalidAction(place, 'an action has one route, so it cannot be overloaded. Keep one signature.')
  }
  return { symbol, declaration, action }
}

function isCallable(node: Node): node is ActionNode {
  if (is.isGetAccessorDeclaration(node)) return false
  return isFunction(node) || is.isMethodSignatureDeclaration(node)
}

/**
 * The signature of an action in its controller, where the `T` of a base class `Crud<T>` has its value.
 * It takes round trips to the checker, which most actions can do without.
 */
export function signatureOf(reflector: Reflector, { symbol }: ActionMember): Signature {
  return reflector.memo(signatureOf, symbol, () => {
    const type = reflector.checker.getTypeOfSymbol(symbol).getNonNullableType()
    return type.getCallSignatures()[0]!
  })
}
