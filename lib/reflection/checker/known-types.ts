import type { Symbol, Type } from 'typescript/sync'

const platform = /\/lib\.[\w.]+\.d\.ts$|\/node_modules\/(?:@types\/node|undici-types)\//

function declaredIn(symbol: Symbol | undefined, file: RegExp): boolean {
  return symbol?.declarations.some((declaration) => file.test(declaration.path)) ?? false
}

/** Declared by JavaScript, the web platform or Node. */
export function isBuiltIn(symbol: Symbol | undefined): boolean {
  return declaredIn(symbol, platform)
}

export function isFromPackage(symbol: Symbol | undefined): boolean {
  return declaredIn(symbol, /\/node_modules\//)
}

export function isFromTypeBox(symbol: Symbol | undefined): boolean {
  return declaredIn(symbol, /\/typebox\//)
}

export function isAttribute(symbol: Symbol): boolean {
  return declaredIn(symbol, /\/lib\/attributes\/[\w-]+-attributes?\.(?:d\.)?ts$/)
}

export function isIntAlias(symbol: Symbol): boolean {
  return symbol.name === 'int' && declaredIn(symbol, /\/types\/int\.(?:d\.)?ts$/)
}

export function isIntBrand(type: Type): boolean {
  return type.getProperties().some((property) => property.name.startsWith('__@intBrand'))
}

export function isJsonResponse(symbol: Symbol | undefined): boolean {
  return symbol?.name === 'JsonResponse' && declaredIn(symbol, /\/controller\/json-response\.(?:d\.)?ts$/)
}

export function isErrorBody(symbol: Symbol | undefined): boolean {
  return (
    /^(?:Detailed)?ErrorBody$/.test(symbol?.name ?? '') &&
    declaredIn(symbol, /\/controller\/json-response\.(?:d\.)?ts$/)
  )
}

export function isHttpErrorStatus(symbol: Symbol | undefined): boolean {
  return declaredIn(symbol, /\/controller\/http-error\.(?:d\.)?ts$/)
}

/** Judged by a member, so that a type which extends Fastify's counts too. */
export function fastifyRole(type: Type): 'request' | 'reply' | undefined {
  if (!type.isObjectType() && !type.isIntersectionType()) return undefined
  for (const property of type.getProperties()) {
    if (property.name === 'params' && declaredIn(property, /\/fastify\/types\/request\.d\.ts$/))
      return 'request'
    if (property.name === 'hijack' && declaredIn(property, /\/fastify\/types\/reply\.d\.ts$/)) return 'reply'
  }
  return undefined
}

const binaryNames = new Set(['Buffer', 'Uint8Array', 'ReadableStream', 'Blob', 'File'])

export function isBinary(type: Type): boolean {
  if (!type.isObjectType() && !type.isIntersectionType()) return false
  const symbol = type.getSymbol()
  if (symbol && binaryNames.has(symbol.name) && isBuiltIn(symbol)) return true
  return type.getProperties().some((property) => property.name === 'pipe' && isBuiltIn(property))
}
