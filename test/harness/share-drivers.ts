import { readFileSync } from 'node:fs'
import { register } from 'node:module'

/**
 * Lets Drizzle import the drivers that a test package installs. Node would not find them, since Drizzle is in the
 * node_modules at the top of the repository. A second Drizzle in the test package would not be the one that lib/ uses.
 *
 * It must be called before the import, so import Drizzle's module for the driver with `await import(…)`.
 */
export function shareDrivers(packageJson: URL): void {
  const { devDependencies } = JSON.parse(readFileSync(packageJson, 'utf8'))
  const data = { drivers: Object.keys(devDependencies), packageJson: packageJson.href }
  register('./share-drivers-hooks.mjs', import.meta.url, { data })
}
