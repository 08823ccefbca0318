import path from 'node:path'
import { layoutOnDisk, outputIn } from '../files/layout.js'
import { isDeclaration, portablePath } from '../files/paths.js'
import { manifestName, writeManifest } from '../manifest/stored-manifest.js'
import { CommandError } from './command-error.js'
import { describeFiles } from './describe-files.js'
import { describeInputs } from './inputs/describe-inputs.js'
import { readApps } from './read-apps.js'
import { refuseUncompiled } from './refuse-uncompiled.js'
import { reportWritten } from './report-written.js'
import { writeWhole } from './write-whole.js'

/** Writes the manifest beside the compiled code, or beside the tsconfig of a project that has none. */
export async function build(options: { project?: string; outDir?: string }): Promise<void> {
  await readApps(options.project, (app) => {
    const { compiler, project, files: sources } = app
    const { root, manifest } = compiler
    const { noEmit, outDir } = project.options
    const output = options.outDir ? path.resolve(options.outDir) : outDir
    const own = sources.filter((file) => !isDeclaration(file))
    const layout = output || !noEmit ? layoutOnDisk(own, output ?? project.folder) : undefined
    const outputOf = (source: string): string | undefined =>
      (layout && outputIn(layout, source)) ?? app.outputOf(source)

    const classes = Object.values(manifest.values).map(({ file }) => path.resolve(root, file))
    const expectsOutput = layout || options.outDir || (outDir && !noEmit)
    const missing =
      expectsOutput && classes.find((file) => project.fileNames.includes(file) && !outputOf(file))
    if (missing) {
      const fix = 'Compile first, or name the folder of the compiled code with --out-dir.'
      throw new CommandError(
        `${portablePath(root, missing)} has no compiled file in ${output ?? root}. ${fix}`,
      )
    }

    const folder = layout?.output ?? root
    const file = path.join(folder, manifestName)
    const files = describeFiles(sources, manifest, { root, folder, outputOf })
    refuseUncompiled(files, root, file)
    const inputs = describeInputs(app, files)
    writeWhole(file, writeManifest({ root: portablePath(folder, root), files, inputs, ...manifest }))
    reportWritten(file, manifest)
  })
}
