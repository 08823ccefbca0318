import type { ClassLikeDeclaration, Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Signature, Symbol } from 'typescript/sync'
import { InvalidAction, UnresolvedType } from '../../diagnostics/errors.js'
import type { Answer } from '../../manifest/answer-node.js'
import type { ActionEntry, ControllerEntry } from '../../manifest/manifest.js'
import { brokenImportFix } from '../../manifest/unreadable-type-error.js'
import { ancestry, constructorWithArguments, instanceType, type Owner } from '../checker/class-chain.js'
import { mergeDocs, readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { declaredName } from '../checker/register-value.js'
import { isFunction, isGeneric, isHidden, unwrap } from '../checker/syntax.js'
import { readThrows } from '../throws/read-throws.js'
import { readAnswers } from './read-answers.js'
import { readParameter } from './read-parameter.js'
import { type ActionNode, returnedExpressions } from './read-returns.js'

export function readController(reflector: Reflector, node: ClassLikeDeclaration): ControllerEntry {
  reflector.controller = node
  try {
    return readEntry(reflector, node)
  } finally {
    reflector.controller = undefined
  }
}

function readEntry(reflector: Reflector, node: ClassLikeDeclaration): ControllerEntry {
  const name = declaredName(node)
  const { chain, unresolved } = ancestry(reflector, node)
  if (unresolved)
    throw new UnresolvedType(`${reflector.at(unresolved)} ${name}`, unresolved.getText(), brokenImportFix)

  const methods = instanceType(reflector, node)
    .getProperties()
    .filter((symbol) => /^[^#_].*Action$/.test(symbol.name))
    .flatMap((symbol) => methodOf(symbol, name, reflector))
  const depth = ({ member }: ActionMember): number => chain.indexOf(member.parent as ClassLikeDeclaration)
  methods.sort((a, b) => depth(b) - depth(a))
  // One round trip to the checker fetches most of what the actions will ask.
  const asked = methods.flatMap(({ action }) => [
    ...action.parameters,
    ...(action.body && !action.type ? returnedExpressions(action.body) : []),
  ])
  reflector.typesAt(asked.filter((each) => each !== undefined))
  const thrown = readThrows(
    reflector,
    node,
    methods.map(({ action }) => action),
  )
  const sharesReply = chain.some((each) => !isApiController(each) && /\breply\b/.test(each.getText()))
  const actions = methods.map((method, index) =>
    readAction(reflector, method, { thrown: thrown[index]!, sharesReply, chain }),
  )
  const doc = readDoc(node)
  return {
    name,
    at: reflector.at(node),
    ...(doc && { doc }),
    ...(constructorWithArguments(chain) && { needsArguments: true }),
    actions,
  }
}

function isApiController(node: Node): boolean {
  return /\/controller\/api-controller\.(?:d\.)?ts$/.test(node.getSourceFile().fileName)
}

interface ControllerFacts {
  /** The controller and its base classes. */
  chain: Owner[]
  thrown: Answer[]
  /** The controller's other methods may use its reply. */
  sharesReply: boolean
}

interface ActionMember {
  symbol: Symbol
  member: Node
  /** The method itself, or the arrow function that a property holds. */
  action: ActionNode
}

function methodOf(symbol: Symbol, controller: string, reflector: Reflector): ActionMember[] {
  const member = symbol.declarations[0]?.resolve()
  if (!member || isHidden(member)) return []
  const { initializer } = member as { initializer?: Expression }
  const action = initializer ? unwrap(initializer) : member
  if (is.isGetAccessorDeclaration(action) || !(isFunction(action) || is.isMethodSignatureDeclaration(action)))
    return []
  if (symbol.declarations.length > 1) {
    const place = `${reflector.at(member)} ${controller}.${symbol.name}`
    throw new InvalidAction(place, 'an action has one route, so it cannot be overloaded. Keep one signature.')
  }
  return [{ symbol, member, action: action as Node as ActionNode }]
}

function readAction(
  reflector: Reflector,
  { symbol, member, action }: ActionMember,
  { thrown, sharesReply, chain }: ControllerFacts,
): ActionEntry {
  const { checker } = reflector
  const signature = (): Signature =>
    reflector.memo(
      readAction,
      symbol,
      () => checker.getTypeOfSymbol(symbol).getNonNullableType().getCallSignatures()[0]!,
    )
  const doc = readDoc(member)
  const nodes = action.parameters.filter(({ name }) => name.getText() !== 'this')
  // In a generic base class, only the signature knows what the type parameters stand for.
  const types =
    nodes.length > 0 && isGeneric(action)
      ? checker.getTypeOfSymbol(signature().getParameters())
      : reflector.typesAt(nodes)
  const tags = doc?.tags?.filter(([name]) => name === 'deprecated' || name === 'operationId')
  const parameters = nodes.map((node, index) => readParameter(reflector, node, types[index]!, doc, chain))
  const replyParameters = nodes
    .filter((_, index) => (parameters[index] as { injected?: string }).injected === 'reply')
    .map(({ name }) => name)
  return {
    name: symbol.name,
    at: reflector.at(member),
    ...(doc && { doc: mergeDocs([{ text: doc.text, tags }]) }),
    parameters,
    ...readAnswers(reflector, action, signature, { thrown, replyParameters, sharesReply }),
  }
}
