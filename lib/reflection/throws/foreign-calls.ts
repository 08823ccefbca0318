import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { isBuiltIn } from '../checker/known-types.js'
import { isFunction, unwrap } from '../checker/syntax.js'
import { effectsOfTargets } from './call-effects.js'
import { type Effect, effectOf, type Scope } from './effect.js'
import type { Arguments } from './error-parts.js'
import { errorsAt } from './error-values.js'
import { modelEffects, sensibleEffects } from './known-calls.js'
import { referencesTo } from './local-names.js'
import { nameOf, ofDeclaration, type Origin, originsOf, valuesIn } from './origins.js'
import { argumentsOf, calleeOf, isDeferred } from './sites.js'
import { fetchSymbols, isDeclaredIn } from './symbols.js'
import { asTargets, targetsOf } from './targets.js'

/** The platform's functions that run a callback as a part of the call. Its others store one, or run it apart. */
const runsCallback =
  /^(?:map|flatMap|forEach|filter|find\w*|some|every|reduce\w*|sort|toSorted|from|fromAsync|groupBy|replace|replaceAll|parse|stringify|try|run|runInAsyncScope|pipeline|getOrInsertComputed)$/

/** Any other function is taken to run its callbacks, unless its name says that it keeps them for later. */
const keepsCallback =
  /^(?:on|once|off|on[A-Z]\w*|(?:add|prepend|remove)\w*(?:Listener|Hook|Handler)|subscribe|register|schedule\w*|defer|enqueue|debounce|throttle|set|push|use)$/

const later = (effect: Effect): Effect => (effect.timing === 'now' ? { ...effect, timing: 'later' } : effect)

/** What a call into a package or the platform may throw. Its code is never read. */
export function foreignEffects(scope: Scope, site: Node, symbol: Symbol): Effect[] {
  const args = argumentsOf(site) ?? []
  const callee = calleeOf(site)
  const { name } = symbol
  if (isDeclaredIn(symbol, /\/@fastify\/sensible\//)) return sensibleEffects(scope, site, symbol)
  if (isDeclaredIn(symbol, /\/model\/model-types\.(?:d\.)?ts$/))
    return [...modelEffects(scope, callee, name), ...callbackEffects(scope, site)]
  if (!isBuiltIn(symbol)) return callbackEffects(scope, site)

  if (name === 'reject' && args[0]) return errorsAt(scope, args[0]).map((cause) => effectOf(cause, 'later'))
  if (name === 'Promise' && args[0]) return executorEffects(scope, unwrap(args[0] as Expression))
  if (name === 'then' || name === 'catch' || name === 'finally') {
    // A handler's own argument is told by the promise that it handles.
    const isHandler = (index: number): boolean => name === 'catch' || index === 1
    return args.flatMap((each, index) => run(scope, each, isHandler(index) ? [] : undefined)).map(later)
  }
  if ((name === 'call' || name === 'apply') && is.isPropertyAccessExpression(callee)) {
    const passed = name === 'call' ? args.slice(1) : undefined
    return effectsOfTargets(scope, targetsOf(scope.reflector, callee.expression), callee.expression, passed)
  }
  return runsCallback.test(name) ? callbackEffects(scope, site) : []
}

/** What the functions among the arguments of a call throw, where the callee's own code is out of sight. */
export function callbackEffects(scope: Scope, site: Node): Effect[] {
  const callee = calleeOf(site)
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
function run(scope: Scope, argument: Node, args: Arguments): Effect[] {
  const { reflector } = scope
  const members = is.isObjectLiteralExpression(argument) ? valuesIn(argument).filter(holdsFunction) : []
  const origins = [
    ...originsOf(reflector, argument),
    ...members.flatMap((member) => ofDeclaration(reflector, member, member, new Set())),
  ]
  const callable = origins.filter(mayBeFunction)
  if (callable.every(({ kind }) => kind === 'passed')) return []
  return effectsOfTargets(scope, asTargets(reflector, callable), unwrap(argument as Expression), args)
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
function mayBeFunction(origin: Origin): boolean {
  if (origin.kind === 'slot')
    return !origin.slot.member && functionTypes.has(origin.slot.parameter.type?.kind ?? SyntaxKind.Unknown)
  if (origin.kind !== 'code') return origin.kind === 'passed'
  const { node } = origin
  return is.isCallExpression(node)
    ? nameOf(calleeOf(node)) === 'bind'
    : isFunction(node) && !is.isGetAccessorDeclaration(node)
}

/** `new Promise((resolve, reject) => …)` is rejected by a throw, and by `reject` from any depth. */
function executorEffects(scope: Scope, executor: Node): Effect[] {
  const thrown = isDeferred(executor) ? [] : run(scope, executor, [])
  const reject = (executor as { parameters?: readonly Node[] }).parameters?.[1]
  const rejected = (reject ? referencesTo(reject) : []).flatMap((name) => {
    const [error] =
      is.isCallExpression(name.parent) && name.parent.expression === name ? name.parent.arguments : []
    return error ? errorsAt(scope, error).map((cause) => effectOf(cause)) : []
  })
  return [...thrown, ...rejected].map(later)
}
