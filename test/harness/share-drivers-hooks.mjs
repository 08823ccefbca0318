// The module hooks of share-drivers.ts.

let shared

export function initialize(data) {
  shared = data
}

export function resolve(specifier, context, nextResolve) {
  const isDriver = shared.drivers.some((name) => specifier === name || specifier.startsWith(`${name}/`))
  if (!isDriver) return nextResolve(specifier, context)
  return nextResolve(specifier, { ...context, parentURL: shared.packageJson })
}
