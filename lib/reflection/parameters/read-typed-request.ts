import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import type { FieldNode, ObjectNode } from '../../manifest/type-node.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { readDeclaredType } from '../types/read-fields.js'
import { admitsUndefined } from '../types/read-union.js'

/** The keys of Fastify's type argument, and the members of the request that they type. */
const members = { Body: 'body', Querystring: 'query', Params: 'params', Headers: 'headers' }

function isFastifys(symbol: Symbol | undefined): boolean {
  return symbol?.declarations.some(({ path }) => path.includes('/fastify/types/')) ?? false
}

/** What `FastifyRequest<{ Body }>`, or a type that extends it, declares. */
export function readTypedRequest(reflector: Reflector, request: Type): { type: ObjectNode } | undefined {
  return reflector.memo(readTypedRequest, request.id, () => {
    const argument = routeGeneric(reflector, request)
    const fields = Object.entries(members).flatMap(([name, member]): FieldNode[] => {
      const held = request.getProperty(member)!
      const given = argument?.getProperty(name)
      const declared = isFastifys(held) && given ? given : held
      // The request's own `headers` are mixed with all that Node knows.
      const typed = name === 'Headers' ? declared : held
      if (name === 'Headers' && isFastifys(declared)) return []
      const type = reflector.checker.getTypeOfSymbol(typed)
      if (saysNothing(type)) return []
      const declaration = isFastifys(declared) ? undefined : declared.declarations[0]?.resolve()
      const doc = declaration && readDoc(declaration)
      return [
        {
          name,
          type: readDeclaredType(reflector, type, declaration),
          ...(admitsUndefined(type) && { optional: true }),
          ...(doc && { doc }),
        },
      ]
    })
    return fields.length > 0 ? { type: { kind: 'object' as const, fields } } : undefined
  })
}

function saysNothing(type: Type): boolean {
  return Boolean(type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never)) && !type.isErrorType()
}

function routeGeneric(reflector: Reflector, type: Type): Type | undefined {
  const symbol = type.getSymbol()
  if (symbol?.name === 'FastifyRequest' && isFastifys(symbol) && type.isTypeReference())
    return reflector.checker.getTypeArguments(type)[0]
  const generic = type.isTypeReference() ? type.getTarget() : type
  const parts = type.isIntersectionType() ? type.getTypes() : (generic.getBaseTypes() ?? [])
  return parts.map((part) => routeGeneric(reflector, part)).find(Boolean)
}
