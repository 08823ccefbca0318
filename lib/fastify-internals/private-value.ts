/** What Fastify keeps on a scope, or on one around it, under a symbol that it does not export. */
export function privateValue<Value>(scope: object | null, description: string): Value | undefined {
  if (scope === null) return undefined
  const key = Object.getOwnPropertySymbols(scope).find((symbol) => symbol.description === description)
  return key ? Reflect.get(scope, key) : privateValue(Object.getPrototypeOf(scope), description)
}
