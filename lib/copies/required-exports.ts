import { createRequire } from 'node:module'

/**
 * An export of each CommonJS copy of a package that the app has loaded. Such a copy has state and classes of its own,
 * which our `import` of that package does not reach.
 */
export function requiredExports<Value>(packageName: string, exportName: string): Value[] {
  const folder = `/node_modules/${packageName}/`
  const values = new Set<Value>()
  for (const [file, module] of Object.entries(createRequire(process.execPath).cache)) {
    if (!module?.loaded || !file.replaceAll('\\', '/').includes(folder)) continue
    const value = module.exports?.[exportName]
    if (value !== undefined) values.add(value)
  }
  return [...values]
}
