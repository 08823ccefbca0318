import { existsSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file)
export const isDeclaration = (file: string): boolean => /\.d\.[cm]?ts$/.test(file)
export const isInstalled = (file: string): boolean => /(?:^|[\\/])node_modules[\\/]/.test(file)
/** One of the compiler's own `lib.*.d.ts` files, which may have no place on the disk. */
export const isCompilerLibrary = (file: string): boolean =>
  !path.isAbsolute(file) || /[\\/]@typescript[\\/][^\\/]+[\\/]lib[\\/]lib\.(?:[\w.]+\.)?d\.ts$/.test(file)
export const isTestFile = (file: string): boolean =>
  /\.(?:test|spec|test-d|e2e-spec)\.\w+$|(?:^|[\\/])__tests__[\\/]/.test(file)

/** A path without the ending of a source, a declaration or compiled code. */
export const stemOf = (file: string): string => file.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '')

export const compiledName = (source: string): string => source.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js')

export function toPath(place: string | URL): string {
  return place instanceof URL || place.startsWith('file:') ? fileURLToPath(place) : path.resolve(place)
}

/** A relative path that reads the same on every system. */
export function portablePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll('\\', '/') || '.'
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file)
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative)
}

export function findUp(name: string, directory: string): string | undefined {
  const file = path.join(directory, name)
  if (existsSync(file)) return file
  return path.dirname(directory) === directory ? undefined : findUp(name, path.dirname(directory))
}
