import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import type { ControllerEntry } from '../../manifest/manifest.js'
import type { MarkedClassNode, TypeNode } from '../../manifest/type-node.js'
import { unreadableTypeError } from '../../manifest/unreadable-type-error.js'
import { ancestry, constructorWithArguments } from '../checker/class-chain.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { declaredName } from '../checker/register-value.js'
import { markedClasses } from '../marks/marked-classes.js'
import { readThrows } from '../throws/read-throws.js'
import { withErrorsBehind } from '../types/broken/with-compile-errors.js'
import { voidFieldsOf } from '../types/void-fields.js'
import { brokenModelWarnings } from '../types/columns/tables.js'
import { actionMembersOf, type ActionNode, nonActionsOf } from './action-members.js'
import { controllerDecoratorWarnings } from './controller-decorator-warnings.js'
import { readAction } from './read-action.js'
import { returnedExpressions } from './returned-expressions.js'
import { withLostMarks } from './with-lost-marks.js'

/** A controller and its actions, as the manifest has them. */
export function readController(reflector: Reflector, controller: ClassLikeDeclaration): ControllerEntry {
  reflector.controller = controller
  try {
    return readEntry(reflector, controller)
  } finally {
    reflector.controller = undefined
  }
}

function readEntry(reflector: Reflector, controller: ClassLikeDeclaration): ControllerEntry {
  const name = declaredName(controller)
  const { chain, unresolved } = ancestry(reflector, controller)
  if (unresolved) {
    const base: TypeNode = { kind: 'problem', problem: 'unresolved', text: unresolved.getText() }
    const explained = withErrorsBehind(reflector, base, [unresolved]) as typeof base
    throw unreadableTypeError(explained, `${reflector.at(unresolved)} ${name}`)
  }

  const members = actionMembersOf(reflector, controller)
  const functions = members.map(({ action }) => action)
  // One round trip to the checker fetches most of the types that the actions will need.
  reflector.typesAt(functions.flatMap(nodesToType))
  const thrownByAction = readThrows(reflector, controller, functions)
  const methodsUseReply = chain.some(mentionsReply)
  const actions = members.map((member, index) => {
    const entry = readAction(reflector, member, {
      controller,
      methodsUseReply,
      thrown: thrownByAction[index]!,
    })
    return withLostMarks(reflector, controller, member.action, entry)
  })
  const marked = distinctClasses([
    ...markedClasses(reflector),
    ...actions.flatMap((each) => each.markedClasses),
  ])

  const nonActions = nonActionsOf(reflector, controller, members)
  const voidFields = members.length === 0 ? voidFieldsOf(reflector, controller) : []
  const warnings = [
    ...controllerDecoratorWarnings(reflector, controller, members),
    ...brokenModelWarnings(reflector),
  ]
  const doc = readDoc(controller)
  return {
    name,
    at: reflector.at(controller),
    ...(doc && { doc }),
    ...(constructorWithArguments(chain) && { needsArguments: true }),
    actions: actions.map(({ entry }) => entry),
    ...(nonActions.length > 0 && { nonActions }),
    ...(voidFields.length > 0 && { voidFields }),
    ...(warnings.length > 0 && { warnings }),
    ...(marked.length > 0 && { markedClasses: marked }),
  }
}

/** Each class once, in an order that does not depend on which files were read first. */
function distinctClasses(nodes: MarkedClassNode[]): MarkedClassNode[] {
  const byId = new Map(nodes.map((node) => [node.class, node]))
  return [...byId.keys()].sort().map((id) => byId.get(id)!)
}

/** An action's parameters, and what it returns unless it declares a return type. */
export function nodesToType({ parameters, body, type }: ActionNode): Node[] {
  if (!body || type) return [...parameters]
  const returned = returnedExpressions(body).filter((expression) => expression !== undefined)
  return [...parameters, ...returned]
}

/** `ApiController` only provides `this.reply`, and does nothing to it. */
function mentionsReply(owner: Node): boolean {
  const isApiController = /\/controller\/api-controller\.(?:d\.)?ts$/.test(owner.getSourceFile().fileName)
  return !isApiController && /\breply\b/.test(owner.getText())
}
