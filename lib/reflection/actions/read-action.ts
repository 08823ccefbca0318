import type { ClassLikeDeclaration, ParameterDeclaration } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import type { ActionEntry } from '../../manifest/manifest.js'
import type { ParameterNode } from '../../manifest/parameter-node.js'
import { ancestry } from '../checker/class-chain.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { isGeneric } from '../checker/syntax.js'
import { type ActionMember, signatureOf } from './action-members.js'
import { docOfAction } from './action-doc.js'
import { readAnswers } from './read-answers.js'
import { readParameter } from './read-parameter.js'

/** What was found out about an action while its whole controller was read. */
interface ControllerFacts {
  controller: ClassLikeDeclaration
  /** The controller's other methods may use `this.reply`. */
  methodsUseReply: boolean
  /** The errors that the action may throw. */
  thrown: Answer[]
}

/** An action's docblock, parameters and answers, as the manifest has them. */
export function readAction(
  reflector: Reflector,
  member: ActionMember,
  { controller, methodsUseReply, thrown }: ControllerFacts,
): ActionEntry {
  const { symbol, declaration, action } = member
  const { chain } = ancestry(reflector, controller)
  const doc = readDoc(declaration)

  const nodes = action.parameters.filter(({ name }) => name.getText() !== 'this')
  const types = parameterTypes(reflector, member, nodes)
  const parameters = nodes.map((node, index) => readParameter(reflector, node, types[index]!, doc, chain))
  const replyParameters = nodes.filter((_, index) => takesReply(parameters[index]!)).map(({ name }) => name)

  return {
    name: symbol.name,
    at: reflector.at(declaration),
    ...(doc && { doc: docOfAction(doc) }),
    parameters,
    ...readAnswers(reflector, member, { controller, replyParameters, methodsUseReply }, thrown),
  }
}

function parameterTypes(
  reflector: Reflector,
  member: ActionMember,
  nodes: ParameterDeclaration[],
): readonly Type[] {
  if (nodes.length === 0 || !isGeneric(member.action)) return reflector.typesAt(nodes)
  // In a base class `Crud<T>`, the node of `body: T` has the type `T`. Only the signature knows what that stands for.
  return reflector.checker.getTypeOfSymbol(signatureOf(reflector, member).getParameters())
}

function takesReply(parameter: ParameterNode): boolean {
  return 'injected' in parameter && parameter.injected === 'reply'
}
