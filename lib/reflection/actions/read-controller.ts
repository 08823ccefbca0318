import {
  type ClassLikeDeclaration,
  type Expression,
  type Node,
  type ParameterDeclaration,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Signature, Symbol, Type } from 'typescript/sync'
import { InvalidAction, UnresolvedType } from '../../diagnostics/errors.js'
import type { ActionEntry, ControllerEntry, Doc, FieldNode } from '../../manifest/manifest.js'
import { ancestry, demandingConstructor, instanceType } from '../checker/class-chain.js'
import { mergeDocs, readDoc } from '../checker/docblock.js'
import { fastifyRole } from '../checker/known-types.js'
import { type ActionNode, readAnswers, returnedExpressions } from './read-answers.js'
import { readDefault } from '../checker/read-default.js'
import { readDeclaredType } from '../types/read-fields.js'
import { admitsUndefined } from '../types/read-union.js'
import type { Reflector } from '../checker/reflector.js'
import { declaredName } from '../checker/register-value.js'
import { isFunction, isGeneric, isHidden, unwrap } from '../checker/syntax.js'

export function readController(reflector: Reflector, node: ClassLikeDeclaration): ControllerEntry {
  const name = declaredName(node)
  const { chain, unresolved } = ancestry(reflector, node)
  if (unresolved) throw new UnresolvedType(`${reflector.at(unresolved)} ${name}`, unresolved.getText())

  const methods = instanceType(reflector, node)
    .getProperties()
    .filter((symbol) => /^[^#_].*Action$/.test(symbol.name))
    .flatMap((symbol) => methodOf(symbol, name, reflector))
  const depth = ({ member }: Method): number => chain.indexOf(member.parent as ClassLikeDeclaration)
  methods.sort((a, b) => depth(b) - depth(a))
  // One round trip to the checker fetches most of what the actions will ask.
  const asked = methods.flatMap(({ action }) => [
    ...action.parameters,
    ...(action.body && !action.type ? returnedExpressions(action.body) : []),
  ])
  reflector.typesAt(asked.filter((each) => each !== undefined))
  const actions = methods.map((method) => readAction(reflector, method))
  const doc = readDoc(node)
  return {
    name,
    at: reflector.at(node),
    ...(doc && { doc }),
    ...(demandingConstructor(chain) && { needsArguments: true }),
    actions,
  }
}

interface Method {
  symbol: Symbol
  member: Node
  /** The method itself, or the arrow function that a property holds. */
  action: ActionNode
}

function methodOf(symbol: Symbol, controller: string, reflector: Reflector): Method[] {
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

function readAction(reflector: Reflector, { symbol, member, action }: Method): ActionEntry {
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
  const tags = doc?.tags?.filter(([name]) => name === 'deprecated')
  return {
    name: symbol.name,
    at: reflector.at(member),
    ...(doc && { doc: mergeDocs([{ text: doc.text, tags }]) }),
    parameters: nodes.map((node, index) => readParameter(reflector, node, types[index]!, doc)),
    ...readAnswers(reflector, action, signature),
  }
}

function readParameter(
  reflector: Reflector,
  node: ParameterDeclaration,
  type: Type,
  actionDoc: Doc | undefined,
): ActionEntry['parameters'][number] {
  const name = is.isIdentifier(node.name) ? node.name.text : 'body'
  const injected = fastifyRole(admitsUndefined(type) ? type.getNonNullableType() : type)
  if (injected) return { name, injected }

  const field: FieldNode = {
    name,
    at: reflector.at(node),
    type: node.dotDotDotToken
      ? { kind: 'problem', problem: 'noJsonForm', text: `of a rest parameter (${node.getText()})` }
      : readDeclaredType(reflector, type, node),
  }
  const initial = readDefault(reflector, node.initializer)
  if (initial) field.default = initial
  else if (node.questionToken || node.initializer || admitsUndefined(type)) field.optional = true
  const doc = mergeDocs([paramDoc(actionDoc, name), readDoc(node)])
  if (doc) field.doc = doc
  return field
}

/** A `@param` tag, and the tags that follow it up to the next one: `@param limit Page size @maximum 500`. */
function paramDoc(doc: Doc | undefined, parameter: string): Doc | undefined {
  let found: Doc | undefined
  for (const [name, text] of doc?.tags ?? []) {
    if (name === 'param' || name === 'returns' || name === 'throws') {
      if (found) break
      const match =
        name === 'param' ? /^(?:\{[^}]*\}\s*)?\[?([\p{ID_Continue}$]+)\S*\s*(?:-\s+)?/u.exec(text) : null
      if (match?.[1] === parameter) found = { text: text.slice(match[0].length), tags: [] }
    } else if (name !== 'deprecated') found?.tags!.push([name, text])
  }
  return found
}
