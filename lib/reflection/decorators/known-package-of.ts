import type { Symbol } from 'typescript/sync'
import { type KnownPackage, knownPackages, ownPackage } from './known-packages.js'

const packageFolder = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/

/** The name of the installed package that holds a file. `@types/name` counts as `name`. */
export function packageOfFile(file: string): string | undefined {
  return packageFolder.exec(file)?.[1]?.replace(/^@types\//, '')
}

export function knownPackage(name: string | undefined): KnownPackage | undefined {
  return name !== undefined && Object.hasOwn(knownPackages, name) ? knownPackages[name] : undefined
}

/** The table's entry for the other package that declares a symbol. */
export function knownPackageOf(symbol: Symbol | undefined): KnownPackage | undefined {
  const file = symbol?.declarations[0]?.path
  const name = file && packageOfFile(file)
  return name === ownPackage ? undefined : knownPackage(name)
}
