import type { Symbol, Type } from 'typescript/sync'

// Types are recognised by the file that declares them, since an app may have a `Date` or a `File` of its own.

const jsonResponseFile = /\/controller\/json-response\.(?:d\.)?ts$/
const platform = /\/lib\.[\w.]+\.d\.ts$|\/node_modules\/(?:@types\/node|undici-types)\//

/** Whether any declaration of a symbol is in a file whose path matches. */
export function declaredIn(symbol: Symbol | undefined, file: RegExp): boolean {
  if (!symbol) return false
  return symbol.declarations.some((declaration) => file.test(declaration.path))
}

/** Declared by JavaScript, the web platform or Node. */
export function isBuiltIn(symbol: Symbol | undefined): boolean {
  return declaredIn(symbol, platform)
}

/** Whether a symbol is the built-in of one of these names, and not a type of the app's that shares the name. */
export function isBuiltInNamed(symbol: Symbol | undefined, ...names: string[]): boolean {
  if (!symbol) return false
  return names.includes(symbol.name) && isBuiltIn(symbol)
}

export function isFromPackage(symbol: Symbol | undefined): boolean {
  return declaredIn(symbol, /\/node_modules\//)
}

export function isFromTypeBox(symbol: Symbol | undefined): boolean {
  return declaredIn(symbol, /\/typebox\//)
}

/** One of this package's decorators, such as `Min`. */
export function isAttribute(symbol: Symbol): boolean {
  return declaredIn(symbol, /\/lib\/attributes\/[\w-]+-attributes?\.(?:d\.)?ts$/)
}

export function isIntAlias(symbol: Symbol): boolean {
  return symbol.name === 'int' && declaredIn(symbol, /\/types\/int\.(?:d\.)?ts$/)
}

/** Whether a type has the member that tells this package's `int` from `number`. */
export function isIntBrand(type: Type): boolean {
  return type.getProperties().some((property) => property.name.startsWith('__@intBrand'))
}

export function isJsonResponse(symbol: Symbol | undefined): boolean {
  return symbol?.name === 'JsonResponse' && declaredIn(symbol, jsonResponseFile)
}

/** The type of the body that `this.error(…)` sends. */
export function isErrorBody(symbol: Symbol | undefined): boolean {
  if (!symbol) return false
  return /^(?:Detailed)?ErrorBody$/.test(symbol.name) && declaredIn(symbol, jsonResponseFile)
}

/** Whether a type is Fastify's request or its reply. A member decides, so that a type which extends one counts too. */
export function fastifyRole(type: Type): 'request' | 'reply' | undefined {
  if (!type.isObjectType() && !type.isIntersectionType()) return undefined
  for (const property of type.getProperties()) {
    if (property.name === 'params' && declaredIn(property, /\/fastify\/types\/request\.d\.ts$/))
      return 'request'
    if (property.name === 'hijack' && declaredIn(property, /\/fastify\/types\/reply\.d\.ts$/)) return 'reply'
  }
  return undefined
}

/** Bytes, a file, or a stream: the web's, or any of Node's that has `pipe`. */
export function isBinary(type: Type): boolean {
  if (!type.isObjectType() && !type.isIntersectionType()) return false
  if (isBuiltInNamed(type.getSymbol(), 'Buffer', 'Uint8Array', 'ReadableStream', 'Blob', 'File')) return true
  return type.getProperties().some((property) => isBuiltInNamed(property, 'pipe'))
}
