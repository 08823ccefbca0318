import { isBuiltin } from 'node:module'
import path from 'node:path'
import { isOwnFile } from '../../files/is-app-file.js'
import { findUp, isInside, isTypeScript } from '../../files/paths.js'
import type { PackageImport } from '../../manifest/manifest-inputs.js'
import type { Dependencies } from '../../sources/dependencies.js'
import { namedImportsOf } from '../../sources/outline.js'

/** How the packages of these files were found, and which of their imports found no types. The paths are absolute. */
export function packageImports(dependencies: Dependencies, needed: string[], root: string): PackageImport[] {
  const isNeeded = new Set(needed)
  const specifiers = new Set(
    needed.filter((file) => !isOwnFile(file)).flatMap((file) => namedImportsOf(dependencies.files.get(file))),
  )
  const imports = new Map<string, PackageImport>()
  const add = (each: PackageImport): unknown => imports.set(`${each.from} ${each.name}`, each)
  for (const { folder, specifier, file, foundAt } of Object.values(dependencies.resolver.resolutions)) {
    // A project that has no node_modules of its own may get one.
    const from = isInside(folder, root) ? root : folder
    const found = foundAt && packageAt(foundAt, file!)
    if (found && isNeeded.has(file!)) add({ from, ...found })
    else if (specifiers.has(specifier) && !(file && isTypeScript(file))) {
      // It has no types yet. They may come with the package, or with one of `@types`.
      const name = /^(?:@[\w.-]+\/)?[\w.-]+/.exec(specifier)?.[0]
      if (!name || isBuiltin(specifier)) continue
      const candidates = [name, `@types/${name.replace(/^@(.+)\//, '$1__')}`]
      for (const each of candidates)
        if (!findUp(path.join('node_modules', each), from)) add({ from, name: each })
    }
  }
  return [...imports.values()]
}

/** The package of `…/node_modules/name/index.d.ts`, which a link may have led to `file`. */
function packageAt(foundAt: string, file: string): { name: string; folder: string } | undefined {
  const [, name, inside] =
    /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)([\\/].+)$/.exec(foundAt) ?? []
  if (!name || !file.endsWith(inside!)) return undefined
  return { name: name.replace('\\', '/'), folder: file.slice(0, -inside!.length) }
}
