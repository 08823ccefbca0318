import path from 'node:path'
import { readText } from '../files/hash.js'
import { compiledName, isDeclaration, isInside, isTypeScript, portablePath } from '../files/paths.js'
import { moduleHeader } from '../manifest/manifest-inputs.js'
import { CommandError, UsageError } from './command-error.js'
import { describeFiles } from './describe-files.js'
import { describeInputs } from './inputs/describe-inputs.js'
import { forgetMissingExports } from './forget-missing-exports.js'
import { manifestModule } from './manifest-module.js'
import { readApps } from './read-apps.js'
import { reportWritten } from './report-written.js'
import { writeWhole } from './write-whole.js'

/** Writes the manifest as a module that imports the app's classes, for a bundler to follow. */
export async function buildModule(target: string, options: { project?: string }): Promise<void> {
  const file = path.resolve(target)
  if (!/\.m?[jt]s$/.test(file))
    throw new UsageError('--module needs a file that ends in .ts, .mts, .js or .mjs.')
  const earlier = readText(file)
  if (earlier && !earlier.includes(moduleHeader) && !/^export default \{\s*\};?\s*$/.test(earlier))
    throw new CommandError(
      `${target} was not written by this command. Name another file, or delete it first.`,
    )

  let isWritten = false
  await readApps(options.project, (app) => {
    const { compiler, project, files: sources, uses, isIndirect } = app
    if (isWritten) throw new CommandError('The tsconfig refers to several apps. Name one with --project.')
    const { root, manifest } = compiler
    const { allowImportingTsExtensions, rewriteRelativeImportExtensions, outDir } = project.options
    const keepsExtensions =
      allowImportingTsExtensions || rewriteRelativeImportExtensions || !isTypeScript(file)
    const importedFile = (source: string): string => {
      if (outDir && isInside(outDir, file)) return app.outputOf(source) ?? source
      return keepsExtensions && !isDeclaration(source) ? source : compiledName(source)
    }
    // Importing a file runs it, so a class that merely looks like a DTO is left out where it can be.
    if (!isIndirect) for (const id of Object.keys(manifest.dtos)) if (!uses.has(id)) delete manifest.dtos[id]
    forgetMissingExports(manifest, root)
    const folder = path.dirname(file)
    const others = sources.filter((source) => source !== file)
    const files = describeFiles(others, manifest, { root, folder, outputOf: () => undefined })
    const inputs = describeInputs(app, files, file)
    writeWhole(
      file,
      manifestModule({ root: portablePath(folder, root), files, inputs, ...manifest }, file, importedFile),
    )
    isWritten = true
    reportWritten(file, manifest)
    for (const id of Object.keys(manifest.controllers)) {
      const { name, export: exported, file: source, line } = manifest.values[id]!
      if (!exported)
        console.error(
          `Warning: ${source}:${line} does not export ${name}, so a minified bundle cannot use it.`,
        )
    }
  })
}
