import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import type { FieldNode, ObjectNode } from '../../manifest/type-node.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { withMemberErrors } from '../types/broken/with-compile-errors.js'
import { readDeclaredType } from '../types/read-fields.js'
import { admitsUndefined } from '../types/read-union.js'

/** The keys of Fastify's type argument, and the members of the request that they type. */
const requestMembers = { Body: 'body', Querystring: 'query', Params: 'params', Headers: 'headers' }

type RequestKey = keyof typeof requestMembers

const requestKeys = Object.keys(requestMembers) as RequestKey[]

/** What `FastifyRequest<{ Body: User }>`, or a type that extends it, declares: here an object with a field `Body`. */
export function readTypedRequest(reflector: Reflector, request: Type): { type: ObjectNode } | undefined {
  return reflector.memo(readTypedRequest, request.id, () => {
    const argument = routeGeneric(reflector, request)
    const fields = requestKeys.flatMap((key) => readRequestField(reflector, request, argument, key) ?? [])
    if (fields.length === 0) return undefined
    return { type: { kind: 'object' as const, fields } }
  })
}

function readRequestField(
  reflector: Reflector,
  request: Type,
  argument: Type | undefined,
  key: RequestKey,
): FieldNode | undefined {
  const member = request.getProperty(requestMembers[key])!
  const inArgument = argument?.getProperty(key)
  // The app declares `Body` in the type argument, or `body` in an interface that extends the request.
  const declared = inArgument && isFromFastify(member) ? inArgument : member
  const isAppDeclared = !isFromFastify(declared)
  if (key === 'Headers' && !isAppDeclared) return undefined
  // The type of `request.headers` has every header that Node knows, beside those that the app declares.
  const type = reflector.checker.getTypeOfSymbol(key === 'Headers' ? declared : member)
  if (saysNothing(type)) return undefined

  const declaration = isAppDeclared ? declared.declarations[0]?.resolve() : undefined
  const node = readDeclaredType(reflector, type, declaration)
  const field: FieldNode = { name: key, type: withMemberErrors(reflector, node, type, declared) }
  if (admitsUndefined(type)) field.optional = true
  const doc = declaration && readDoc(declaration)
  if (doc) field.doc = doc
  return field
}

function isFromFastify(symbol: Symbol): boolean {
  return symbol.declarations.some(({ path }) => path.includes('/fastify/types/'))
}

/** A type that the checker cannot resolve is `any` too, but must be reported. */
function saysNothing(type: Type): boolean {
  if (type.isErrorType()) return false
  return Boolean(type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never))
}

/** The `{ Body: User }` of `FastifyRequest<{ Body: User }>`, also through base types and intersections. */
function routeGeneric(reflector: Reflector, type: Type): Type | undefined {
  const symbol = type.getSymbol()
  const isRequest = symbol?.name === 'FastifyRequest' && isFromFastify(symbol)
  if (isRequest && type.isTypeReference()) return reflector.checker.getTypeArguments(type)[0]
  return supertypesOf(type)
    .map((supertype) => routeGeneric(reflector, supertype))
    .find(Boolean)
}

function supertypesOf(type: Type): readonly Type[] {
  if (type.isIntersectionType()) return type.getTypes()
  const declared = type.isTypeReference() ? type.getTarget() : type
  return declared.getBaseTypes() ?? []
}
