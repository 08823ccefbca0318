import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type } from 'typescript/sync'
import type { TypeWarning, ObjectNode, TypeNode } from '../../manifest/type-node.js'
import { isBuiltIn, isFromPackage, isJsonResponse } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import type { WrittenType } from './written-type.js'

// Types that stand where another was meant. Their own fields would name a package's machinery, and not the mistake.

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

function mistake(text: string, fix: string): TypeNode {
  return { kind: 'problem', problem: 'noJsonForm', text, fix }
}

/** A schema in place of the type that it describes, or an object of the platform that has a counterpart. */
export function mistakenType(reflector: Reflector, type: Type): TypeNode | undefined {
  const symbol = type.getSymbol()
  if (symbol && Object.hasOwn(platformFixes, symbol.name) && isBuiltIn(symbol))
    return mistake(reflector.checker.typeToString(type), platformFixes[symbol.name]!)
  if (isJsonResponse(symbol))
    return mistake('of this.json(…) or this.error(…)', 'Return it as the whole result of the action.')
  const isSchema = type.getProperties().some((each) => each.name === '~standard' && isFromPackage(each))
  if (!isSchema) return undefined
  const fix = 'Name the type of its values instead, as in z.infer<typeof Schema>.'
  return mistake('of a schema itself', fix)
}

function isPending(type: Type, node: ObjectNode): boolean {
  return !node.json && type.getProperties().some((each) => each.name === 'then' && isFromPackage(each))
}

/** A package's query that was not awaited, where its fields have no JSON form. */
export function unreadablePendingQuery(type: Type, node: ObjectNode): TypeNode | undefined {
  const isRefused = isPending(type, node) && node.fields.some((field) => field.type.kind === 'problem')
  return isRefused ? mistake('of a query that has not run', awaitIt) : undefined
}

/** The same, where they have one. */
export function pendingQueryWarnings(type: Type, node: ObjectNode): TypeWarning[] {
  const problem = 'it is a query that has not run, so its result is not sent.'
  return isPending(type, node) ? [{ code: 'INEXACT_TYPE', only: 'output', problem, fix: awaitIt }] : []
}

/** What to do about a type that the checker rejects, where the way it was written tells. */
export function fixOfUnresolved(reflector: Reflector, { node }: WrittenType): string | undefined {
  const text = node.getText()
  const marker = /^(?:Header|Cookie|Path|Query|Body|Principal)(?=<|$)/.exec(text)?.[0]
  if (marker)
    return `For the marker, import ${marker} from fastify-phalcon-openapi, and give it a type: ${marker}<T>. \`tsc --noEmit\` shows any other cause.`
  const [argument] = (node as { typeArguments?: readonly Node[] }).typeArguments ?? []
  const constant = [node, argument].find((each) => each && namesConstant(reflector, each))?.getText()
  return (
    constant &&
    `${constant} is a value, not a type. For a schema, write z.infer<typeof ${constant}> or the like.`
  )
}

function namesConstant(reflector: Reflector, node: Node): boolean {
  if (!is.isTypeReferenceNode(node) || !is.isIdentifier(node.typeName)) return false
  const { checker } = reflector
  const find = (meaning: SymbolFlags) => checker.resolveName(node.typeName.getText(), meaning, node)
  return Boolean(find(SymbolFlags.Variable)) && !find(SymbolFlags.Type)
}
