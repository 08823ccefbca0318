import { type CallExpression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { handlerOf } from './caught-error.js'
import type { CatchHandler } from '../possible-throw.js'
import { localDeclarations, referencesTo } from '../local-names.js'
import { isAssignment, nameOf } from '../value-sources.js'
import { handlersAround } from './rethrows.js'
import { calledExpression } from '../throw-points.js'
import { calleesOf } from '../callees.js'

/** A way for the rejection of a promise to leave its function. A promise that nobody waits for has none. */
export interface RejectionPath {
  handlers: CatchHandler[]
  /** The promise itself is returned, past any `catch` clause. */
  isReturned: boolean
}

const carriers = new Set([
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

const waiters = new Set([SyntaxKind.AwaitExpression, SyntaxKind.YieldExpression, SyntaxKind.ForOfStatement])

/** These turn a rejection into a value, or into an error of their own. `to` is @fastify/sensible's. */
const settlers = new Set(['allSettled', 'any', 'to'])

const returned: RejectionPath[] = [{ handlers: [], isReturned: true }]

/** Whether a name is the `resolve` (0) or the `reject` (1) of a `new Promise`. */
function settlesPromise(name: Node | undefined, index: number): boolean {
  const [parameter] = (name && is.isIdentifier(name) && localDeclarations(name)) || []
  if (!parameter || !is.isParameterDeclaration(parameter)) return false
  const executor = parameter.parent
  const isExecutor = is.isNewExpression(executor.parent) && executor.parent.expression.getText() === 'Promise'
  return isExecutor && handlerOf(executor, index)[0]?.variable === parameter
}

/** Follows the promise or the generator that an expression gives, to where it is waited for. */
export function rejectionPathsOf(reflector: Reflector, node: Node, seen: Node[] = []): RejectionPath[] {
  if (seen.includes(node)) return []
  const { parent } = node
  const next = (from: Node): RejectionPath[] => rejectionPathsOf(reflector, from, [...seen, node])
  const awaited = (): RejectionPath[] => [{ handlers: handlersAround(node), isReturned: false }]
  const ofVariable = (name: Node): RejectionPath[] => {
    const declarations = (is.isIdentifier(name) && localDeclarations(name)) || []
    const isNew = !declarations.some((each) => seen.includes(each))
    const references = isNew ? declarations.flatMap(referencesTo) : []
    return references.flatMap((each) => rejectionPathsOf(reflector, each, [...seen, ...declarations]))
  }

  if (carriers.has(parent.kind)) return next(parent)
  if (waiters.has(parent.kind)) return awaited()
  if (is.isReturnStatement(parent) || is.isArrowFunction(parent)) return returned
  if (is.isSpreadElement(parent))
    return is.isCallExpression(node) && isGenerator(reflector, node) ? awaited() : next(parent)
  if (is.isVariableDeclaration(parent)) return ofVariable(parent.name)
  if (isAssignment(parent)) return parent.right === node ? [...ofVariable(parent.left), ...next(parent)] : []
  if (is.isBinaryExpression(parent)) return next(parent)
  if (
    is.isPropertyAccessExpression(parent) &&
    is.isCallExpression(parent.parent) &&
    parent.parent.expression === parent
  ) {
    const { arguments: args } = parent.parent
    const name = parent.name.text
    const handler = name === 'catch' ? args[0] : name === 'then' ? args[1] : undefined
    return settlesPromise(handler, 1) ? returned : after(reflector, handler, next(parent.parent))
  }
  if (!is.isCallExpression(parent) || parent.expression === node) return []

  const callee = calledExpression(parent)
  if (settlesPromise(callee, 0)) return returned
  const takers = calleesOf(reflector, callee).flatMap((target) =>
    target.kind === 'code' ? handlerOf(target.node, parent.arguments.indexOf(node as never)) : [],
  )
  if (takers.length > 0) {
    const inner = takers.flatMap(({ variable }) =>
      variable ? ofVariable((variable as Node & { name: Node }).name) : [],
    )
    return inner.flatMap(({ handlers }) =>
      next(parent).map((fate) => ({ ...fate, handlers: [...handlers, ...fate.handlers] })),
    )
  }
  if (settlers.has(nameOf(callee) ?? '')) return []
  if (is.isPropertyAccessExpression(callee) && callee.name.text === 'push')
    return ofVariable(callee.expression)
  const isDrained =
    callee.getText() === 'Array.from' && is.isCallExpression(node) && isGenerator(reflector, node)
  return isDrained ? awaited() : next(parent)
}

function isGenerator(reflector: Reflector, call: CallExpression): boolean {
  const targets = calleesOf(reflector, calledExpression(call))
  return targets.some(
    (target) => target.kind === 'code' && (target.node as { asteriskToken?: Node }).asteriskToken,
  )
}

/** The fates that are left after `.catch(callback)`. */
function after(reflector: Reflector, callback: Node | undefined, fates: RejectionPath[]): RejectionPath[] {
  if (!callback || fates.length === 0 || /^(?:undefined|null)$/.test(callback.getText())) return fates
  const handlers = calleesOf(reflector, callback).flatMap((target) =>
    target.kind === 'code' ? handlerOf(target.node) : [],
  )
  return handlers.flatMap((handler) =>
    fates.map((fate) => ({ ...fate, handlers: [handler, ...fate.handlers] })),
  )
}
