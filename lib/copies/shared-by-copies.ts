// An app may hold two copies of this package, such as its own and that of a library with its models.

/** A symbol that is the same in every copy. */
export function sharedSymbol(name: string): symbol {
  return Symbol.for(`fastify-phalcon-openapi.${name}`)
}

/**
 * State of the whole process, which the first copy to ask for it makes. Other releases use it too,
 * so a change that they would misread needs a new name.
 */
export function sharedByCopies<State>(name: string, make: () => State): State {
  const holder = globalThis as Record<symbol, State>
  const key = sharedSymbol(name)
  if (!Object.hasOwn(holder, key)) Object.defineProperty(holder, key, { value: make() })
  return holder[key]!
}
