/** The name of the runtime, unless it is Node. */
export const otherRuntime = process.versions.bun ? 'Bun' : process.versions.deno ? 'Deno' : undefined

/** Bun and Deno have the module too, but theirs does not answer at once. */
export const hasInspector = !otherRuntime && process.features.inspector
