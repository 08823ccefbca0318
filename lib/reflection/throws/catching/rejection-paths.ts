import { type CallExpression, type Node, type PropertyAccessExpression, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { nameOf } from '../../checker/syntax.js'
import { appCalleesOf } from '../../names/callees.js'
import { calledExpression, isAssignment } from '../../names/expression-syntax.js'
import { isFunctionWithBody, isGenerator } from '../../names/function-syntax.js'
import { localDeclarations, referencesTo } from '../../names/local-declarations.js'
import type { CatchHandler } from '../possible-throw.js'
import { handlersAround } from './catch-handlers.js'
import { handlerFunctions } from './handler-functions.js'

/** A way for the rejection of a promise to leave its function. A promise that nobody waits for has none. */
export interface RejectionPath {
  handlers: CatchHandler[]
  /** The promise itself is returned, so `try { return save() } catch {}` does not catch its rejection. */
  isReturned: boolean
}

/** The expressions whose value holds the promise that is inside them, as `[save()]` and `(save())` do. */
const holdingKinds = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.SatisfiesExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.TypeAssertionExpression,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.ElementAccessExpression,
  SyntaxKind.NewExpression,
])

/** The places where a rejection, or the error of a generator, is thrown. */
const waitingKinds = new Set([
  SyntaxKind.AwaitExpression,
  SyntaxKind.YieldExpression,
  SyntaxKind.ForOfStatement,
])

/** These turn a rejection into a value, or into an error of their own. `to` is @fastify/sensible's. */
const absorbingMethods = new Set<string | undefined>(['allSettled', 'any', 'to'])

const returned: RejectionPath[] = [{ handlers: [], isReturned: true }]

/** Follows the promise or the generator that a call gives, to each place where it is waited for or returned. */
export function rejectionPathsOf(reflector: Reflector, call: Node): RejectionPath[] {
  return reflector.memo(rejectionPathsOf, call, () => pathsFrom(reflector, call, []))
}

/** `seen` has the expressions and variables that led here, since `chain = chain.then(…)` leads back to itself. */
function pathsFrom(reflector: Reflector, promise: Node, seen: Node[]): RejectionPath[] {
  if (seen.includes(promise)) return []
  const { parent } = promise
  const throughParent = () => pathsFrom(reflector, parent, [...seen, promise])

  if (holdingKinds.has(parent.kind)) return throughParent()
  if (waitingKinds.has(parent.kind)) return thrownAt(promise)
  if (is.isReturnStatement(parent) || is.isArrowFunction(parent)) return returned
  if (is.isSpreadElement(parent))
    return callsGenerator(reflector, promise) ? thrownAt(promise) : throughParent()
  if (is.isVariableDeclaration(parent)) return pathsFromVariable(reflector, parent.name, seen)
  if (isAssignment(parent)) {
    if (parent.right !== promise) return []
    return [...pathsFromVariable(reflector, parent.left, seen), ...throughParent()]
  }
  if (is.isBinaryExpression(parent)) return throughParent()
  if (is.isPropertyAccessExpression(parent)) return pathsFromMethod(reflector, parent, [...seen, promise])
  if (is.isCallExpression(parent)) return pathsFromArgument(reflector, promise, parent, seen)
  return []
}

function thrownAt(node: Node): RejectionPath[] {
  return [{ handlers: handlersAround(node), isReturned: false }]
}

/** After `const saving = save()`, the promise goes wherever `saving` is used. */
function pathsFromVariable(reflector: Reflector, name: Node, seen: Node[]): RejectionPath[] {
  const declarations = localDeclarations(name)
  if (declarations.some((declaration) => seen.includes(declaration))) return []
  return declarations
    .flatMap(referencesTo)
    .flatMap((reference) => pathsFrom(reflector, reference, [...seen, ...declarations]))
}

/** `promise.then(…)`, `promise.catch(…)` or any other method, whose result is taken to carry the rejection on. */
function pathsFromMethod(
  reflector: Reflector,
  method: PropertyAccessExpression,
  seen: Node[],
): RejectionPath[] {
  const call = method.parent
  if (!is.isCallExpression(call) || call.expression !== method) return []

  const onRejected = rejectionCallback(method.name.text, call)
  if (!onRejected) return pathsFrom(reflector, call, seen)
  // new Promise((resolve, reject) => save().then(resolve, reject))
  if (executorParameterName(onRejected) === 'reject') return returned

  const paths = pathsFrom(reflector, call, seen)
  if (paths.length === 0) return []
  return handlerFunctions(reflector, onRejected, 0).flatMap((handler) => withHandlersFirst([handler], paths))
}

function rejectionCallback(method: string, call: CallExpression): Node | undefined {
  if (method !== 'catch' && method !== 'then') return undefined
  const callback = call.arguments[method === 'catch' ? 0 : 1]
  if (!callback || /^(?:undefined|null)$/.test(callback.getText())) return undefined
  return callback
}

/** The promise is handed to a function: `Promise.all([…])`, `pending.push(promise)` or `withTimeout(promise)`. */
function pathsFromArgument(
  reflector: Reflector,
  promise: Node,
  call: CallExpression,
  seen: Node[],
): RejectionPath[] {
  if (call.expression === promise) return []
  const called = calledExpression(call)
  if (executorParameterName(called) === 'resolve') return returned
  const throughCall = () => pathsFrom(reflector, call, [...seen, promise])

  // In a function of the app, the rejection meets that function's handlers, and then those around the call.
  const receivers = handlerFunctions(reflector, called, call.arguments.indexOf(promise as never))
  if (receivers.length > 0) {
    return receivers
      .flatMap(({ variable }) => pathsFromParameter(reflector, variable, seen))
      .flatMap(({ handlers }) => withHandlersFirst(handlers, throughCall()))
  }

  if (absorbingMethods.has(nameOf(called))) return []
  if (is.isPropertyAccessExpression(called) && called.name.text === 'push')
    return pathsFromVariable(reflector, called.expression, seen)
  const runsGenerator = called.getText() === 'Array.from' && callsGenerator(reflector, promise)
  return runsGenerator ? thrownAt(promise) : throughCall()
}

function pathsFromParameter(
  reflector: Reflector,
  parameter: Node | undefined,
  seen: Node[],
): RejectionPath[] {
  if (!parameter) return []
  return pathsFromVariable(reflector, (parameter as Node & { name: Node }).name, seen)
}

function withHandlersFirst(handlers: CatchHandler[], paths: RejectionPath[]): RejectionPath[] {
  return paths.map((path) => ({ ...path, handlers: [...handlers, ...path.handlers] }))
}

/** Which parameter of `new Promise((resolve, reject) => …)` a name refers to, whatever it is called there. */
function executorParameterName(name: Node): 'resolve' | 'reject' | undefined {
  const [parameter] = localDeclarations(name)
  if (!parameter || !is.isParameterDeclaration(parameter)) return undefined
  const executor: Node = parameter.parent
  if (!isFunctionWithBody(executor) || !isNewPromise(executor.parent)) return undefined

  const [resolve, reject] = executor.parameters
  if (parameter === resolve) return 'resolve'
  return parameter === reject ? 'reject' : undefined
}

function isNewPromise(node: Node): boolean {
  return is.isNewExpression(node) && node.expression.getText() === 'Promise'
}

function callsGenerator(reflector: Reflector, node: Node): boolean {
  if (!is.isCallExpression(node)) return false
  return appCalleesOf({ reflector }, calledExpression(node)).some((callee) => isGenerator(callee.node))
}
