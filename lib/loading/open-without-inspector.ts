import { existsSync, readdirSync } from 'node:fs'
import path from 'node:path'
import { SourceNotFound } from '../diagnostics/errors.js'
import { mainFile } from '../files/main-file.js'
import { findUp, isInstalled, isTypeScript } from '../files/paths.js'
import { otherRuntime } from '../files/runtime.js'
import type { Catalog } from '../manifest/catalog.js'
import { manifestName } from '../manifest/stored-manifest.js'
import { missingManifest, storedNear } from './stored-near.js'

/** Without an inspector nothing tells where a class is declared, so only a manifest can serve. */
export function openWithoutInspector(className: string, option: string | URL | undefined): Catalog {
  const main = mainFile()
  const entry = main && !isInstalled(main) ? main : path.resolve('package.json')
  const stored = storedNear(entry, option ?? inOutputFolder(entry))
  if (stored) return stored.checked(!stored.isCompiled || isTypeScript(entry))
  if (option) throw missingManifest(option)
  const runtime = otherRuntime ?? 'Node without its inspector'
  throw new SourceNotFound(
    className,
    `${runtime} starts from a manifest, and there is none. Run \`npx phalcon-openapi build\` with Node, after \`npx tsc\` if your tsconfig has an outDir, and again after each change. For a bundle, use \`phalcon-openapi build --module\`.`,
  )
}

/** `build` writes beside the compiled code, also for an app that is then started from its TypeScript. */
function inOutputFolder(entry: string): string | undefined {
  const project = findUp('tsconfig.json', path.dirname(entry))
  if (!project || findUp(manifestName, path.dirname(entry))) return undefined
  const root = path.dirname(project)
  return readdirSync(root)
    .map((name) => path.join(root, name, manifestName))
    .find((file) => existsSync(file) && storedNear(entry, file)?.root === root)
}
