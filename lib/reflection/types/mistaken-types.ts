import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { TypeWarning, ObjectNode, TypeNode } from '../../manifest/type-node.js'
import { isBuiltIn, isFromPackage, isJsonResponse } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { typeArgumentNodes } from '../checker/syntax.js'
import { typeAtPath, unionMembers } from '../checker/type-parts.js'
import type { WrittenType } from './written-type.js'

// Types that stand where another was meant, such as a `Promise` that was not awaited. Read field by field, they would
// give an error about some inner member. The errors here name the mistake and its fix.

const awaitIt =
  'Await it first, with Promise.all for a list: only the whole result of an action is awaited for you.'

const platformFixes: Record<string, string> = {
  Promise: awaitIt,
  PromiseLike: awaitIt,
  Headers: "To read a header, write Header<string, 'X-Name'>.",
  Request: "Fastify's request is a FastifyRequest.",
  Response: "Fastify's reply is a FastifyReply. A web Response can only be the whole result of an action.",
  FormData: "To read a form, write Body<Fields, 'multipart/form-data'>, with a type that names its fields.",
  URLSearchParams: 'To read the query string, write Query<Fields>, with a type that names its fields.',
  Map: 'Use a Record, which Object.fromEntries makes of a Map.',
  Set: 'Use an array.',
  Generator: 'Use an array, or stream the items from an async generator.',
  AsyncGenerator: 'Only the whole result of an action is streamed. Collect the items in an array.',
}

/** `text` is what the error's message calls the type, after the words "the type". */
function mistake(text: string, fix: string): TypeNode {
  return { kind: 'problem', problem: 'noJsonForm', text, fix }
}

/** The node for a schema in place of the type that it describes, or for a built-in such as `Map` that has a counterpart. */
export function mistakenType(reflector: Reflector, type: Type): TypeNode | undefined {
  const symbol = type.getSymbol()
  const platformFix = symbol && platformFixOf(symbol)
  if (platformFix) return mistake(reflector.checker.typeToString(type), platformFix)
  if (isJsonResponse(symbol))
    return mistake('of this.json(…) or this.error(…)', 'Return it as the whole result of the action.')
  if (hasPackageMember(type, '~standard'))
    return mistake('of a schema itself', 'Name the type of its values instead, as in z.infer<typeof Schema>.')
  return undefined
}

function platformFixOf(symbol: Symbol): string | undefined {
  if (!Object.hasOwn(platformFixes, symbol.name)) return undefined
  return isBuiltIn(symbol) ? platformFixes[symbol.name] : undefined
}

function hasPackageMember(type: Type, name: string): boolean {
  return type.getProperties().some((member) => member.name === name && isFromPackage(member))
}

/** A package's query that was not awaited, such as `db.select().from(users)`, is known by its `then`. In `JSONSchema7`, that is data. */
function isPendingQuery(reflector: Reflector, type: Type, node: ObjectNode): boolean {
  if (node.json || !hasPackageMember(type, 'then')) return false
  const then = typeAtPath(reflector, type, 'then')!
  return unionMembers(then).some((member) => member.getCallSignatures().length > 0)
}

/** The node for a query that was not awaited, if one of its fields would stop start-up with a less helpful error. */
export function unreadablePendingQuery(
  reflector: Reflector,
  type: Type,
  node: ObjectNode,
): TypeNode | undefined {
  if (!isPendingQuery(reflector, type, node)) return undefined
  const hasUnreadableField = node.fields.some((field) => field.type.kind === 'problem')
  return hasUnreadableField ? mistake('of a query that has not run', awaitIt) : undefined
}

/** The warning for a query that was not awaited, and whose fields would be sent in place of its result. */
export function pendingQueryWarnings(reflector: Reflector, type: Type, node: ObjectNode): TypeWarning[] {
  if (!isPendingQuery(reflector, type, node)) return []
  const problem = 'it is a query that has not run, so its result is not sent.'
  return [{ code: 'INEXACT_TYPE', only: 'output', problem, fix: awaitIt }]
}

/** What to do about a type that the checker cannot resolve, if it looks like a marker or like `z.infer<Schema>`. */
export function fixOfUnresolved(reflector: Reflector, { node }: WrittenType): string | undefined {
  const marker = /^(?:Header|Cookie|Path|Query|Body|Principal)(?=<|$)/.exec(node.getText())?.[0]
  if (marker)
    return `For the marker, import ${marker} from fastify-phalcon-openapi, and give it a type: ${marker}<T>. \`tsc --noEmit\` shows any other cause.`
  const candidates = [node, ...typeArgumentNodes(node).slice(0, 1)]
  const constant = candidates.find((candidate) => namesOnlyValue(reflector, candidate))?.getText()
  if (!constant) return undefined
  return `${constant} is a value, not a type. For a schema, write z.infer<typeof ${constant}> or the like.`
}

/** Whether a name in the place of a type is that of a variable, and of no type. */
function namesOnlyValue({ checker }: Reflector, node: Node): boolean {
  if (!is.isTypeReferenceNode(node) || !is.isIdentifier(node.typeName)) return false
  const name = node.typeName.getText()
  if (!checker.resolveName(name, SymbolFlags.Variable, node)) return false
  return !checker.resolveName(name, SymbolFlags.Type, node)
}
