import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { isBuiltIn } from '../checker/known-types.js'
import { isFunction, unwrap } from '../checker/syntax.js'
import { throwsOfCallees } from './call-throws.js'
import { type PossibleThrow, possibleThrow, type ThrowContext } from './possible-throw.js'
import type { Arguments } from './errors/error-status.js'
import { errorsAt } from './errors/error-values.js'
import { modelThrows, sensibleThrows } from './known-calls.js'
import { referencesTo } from './local-names.js'
import { nameOf, sourcesOfDeclaration, type ValueSource, sourcesOf, valuesIn } from './value-sources.js'
import { argumentsOf, calledExpression, isDeferred } from './throw-points.js'
import { fetchSymbols, isDeclaredIn } from './symbols.js'
import { calleesFrom, calleesOf } from './callees.js'

/** The platform's functions that run a callback as a part of the call. Its others store one, or run it apart. */
const runsCallback =
  /^(?:map|flatMap|forEach|filter|find\w*|some|every|reduce\w*|sort|toSorted|from|fromAsync|groupBy|replace|replaceAll|parse|stringify|try|run|runInAsyncScope|pipeline|getOrInsertComputed)$/

/** Any other function is taken to run its callbacks, unless its name says that it keeps them for later. */
const keepsCallback =
  /^(?:on|once|off|on[A-Z]\w*|(?:add|prepend|remove)\w*(?:Listener|Hook|Handler)|subscribe|register|schedule\w*|defer|enqueue|debounce|throttle|set|push|use)$/

const later = (effect: PossibleThrow): PossibleThrow =>
  effect.timing === 'now' ? { ...effect, timing: 'later' } : effect

/** What a call into a package or the platform may throw. Its code is never read. */
export function externalCallThrows(scope: ThrowContext, site: Node, symbol: Symbol): PossibleThrow[] {
  const args = argumentsOf(site) ?? []
  const callee = calledExpression(site)
  const { name } = symbol
  if (isDeclaredIn(symbol, /\/@fastify\/sensible\//)) return sensibleThrows(scope, site, symbol)
  if (isDeclaredIn(symbol, /\/model\/model-types\.(?:d\.)?ts$/))
    return [...modelThrows(scope, callee, name), ...callbackThrows(scope, site)]
  if (!isBuiltIn(symbol)) return callbackThrows(scope, site)

  if (name === 'reject' && args[0])
    return errorsAt(scope, args[0]).map((cause) => possibleThrow(cause, 'later'))
  if (name === 'Promise' && args[0]) return executorEffects(scope, unwrap(args[0] as Expression))
  if (name === 'then' || name === 'catch' || name === 'finally') {
    // A handler's own argument is told by the promise that it handles.
    const isHandler = (index: number): boolean => name === 'catch' || index === 1
    return args.flatMap((each, index) => run(scope, each, isHandler(index) ? [] : undefined)).map(later)
  }
  if ((name === 'call' || name === 'apply') && is.isPropertyAccessExpression(callee)) {
    const passed = name === 'call' ? args.slice(1) : undefined
    return throwsOfCallees(scope, calleesOf(scope.reflector, callee.expression), callee.expression, passed)
  }
  return runsCallback.test(name) ? callbackThrows(scope, site) : []
}

/** What the functions among the arguments of a call throw, where the callee's own code is out of sight. */
export function callbackThrows(scope: ThrowContext, site: Node): PossibleThrow[] {
  const callee = calledExpression(site)
  if (keepsCallback.test(nameOf(callee) ?? (callee as { text?: string }).text ?? '')) return []
  const args = argumentsOf(site) ?? []
  fetchSymbols(scope.reflector, args)
  const effects = args.flatMap((argument) => run(scope, argument, undefined))
  const isPromised = /^(?:then|catch|finally)$/.test(
    is.isPropertyAccessExpression(site.parent) ? site.parent.name.text : '',
  )
  return isPromised ? effects.map(later) : effects
}

/** The effects of an argument, if it is a function or an object literal that holds some. */
function run(scope: ThrowContext, argument: Node, args: Arguments): PossibleThrow[] {
  const { reflector } = scope
  const members = is.isObjectLiteralExpression(argument) ? valuesIn(argument).filter(holdsFunction) : []
  const origins = [
    ...sourcesOf(reflector, argument),
    ...members.flatMap((member) => sourcesOfDeclaration(reflector, member, member, new Set())),
  ]
  const callable = origins.filter(mayBeFunction)
  if (callable.every(({ kind }) => kind === 'passed')) return []
  return throwsOfCallees(scope, calleesFrom(reflector, callable), unwrap(argument as Expression), args)
}

function holdsFunction(member: Node): boolean {
  return is.isPropertyAssignment(member)
    ? isFunction(unwrap(member.initializer))
    : is.isMethodDeclaration(member)
}

const functionTypes = new Set([
  SyntaxKind.FunctionType,
  SyntaxKind.TypeReference,
  SyntaxKind.UnionType,
  SyntaxKind.ParenthesizedType,
])

/** Most arguments are data, and their syntax shows it without a question to the checker. */
function mayBeFunction(origin: ValueSource): boolean {
  if (origin.kind === 'slot')
    return !origin.slot.member && functionTypes.has(origin.slot.parameter.type?.kind ?? SyntaxKind.Unknown)
  if (origin.kind !== 'code') return origin.kind === 'passed'
  const { node } = origin
  return is.isCallExpression(node)
    ? nameOf(calledExpression(node)) === 'bind'
    : isFunction(node) && !is.isGetAccessorDeclaration(node)
}

/** `new Promise((resolve, reject) => …)` is rejected by a throw, and by `reject` from any depth. */
function executorEffects(scope: ThrowContext, executor: Node): PossibleThrow[] {
  const thrown = isDeferred(executor) ? [] : run(scope, executor, [])
  const reject = (executor as { parameters?: readonly Node[] }).parameters?.[1]
  const rejected = (reject ? referencesTo(reject) : []).flatMap((name) => {
    const [error] =
      is.isCallExpression(name.parent) && name.parent.expression === name ? name.parent.arguments : []
    return error ? errorsAt(scope, error).map((cause) => possibleThrow(cause)) : []
  })
  return [...thrown, ...rejected].map(later)
}
