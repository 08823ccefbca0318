import { forgetMissingExports } from '../../../lib/cli/forget-missing-exports.js'
import { manifestModule } from '../../../lib/cli/manifest-module.js'
import { compiledName, isDeclaration } from '../../../lib/files/paths.js'
import { emptyManifest } from '../../../lib/manifest/manifest.js'
import { isClass } from '../../../lib/reflection/checker/class-chain.js'
import { findAll } from '../../../lib/reflection/checker/syntax.js'
import { Compiler } from '../../../lib/reflection/compiler.js'
import { reflectClass } from '../../../lib/reflection/reflect-class.js'
import { ProjectSources } from '../../../lib/sources/project-sources.js'
import type { HostApp } from './host-app.js'

/**
 * The text of a manifest module with every class of the tests. `build --module` cannot write it: the command skips
 * test files, and stops at the classes that some tests get wrong on purpose. Those are left out here.
 */
export async function manifestOfAllTests(app: HostApp): Promise<string> {
  const compiler = new Compiler(app.folder, emptyManifest())
  const tools = async () => compiler
  const tsconfig = app.path('tsconfig.json')
  const sources = new ProjectSources(tsconfig)
  try {
    const [project] = await sources.projectsOf(tsconfig, tools)
    const reflector = compiler.loadAll(await sources.include([], tools, project))
    const classes = app
      .sources()
      .flatMap((file) => findAll(reflector.program.getSourceFile(app.path(file))!, isClass))
    for (const node of classes) {
      try {
        reflectClass(reflector, node, node.name?.text.endsWith('Controller') ? 'controller' : 'dto')
      } catch (error) {
        if (!(error as { code?: string }).code?.startsWith('FST_PHALCON_')) throw error
      }
    }
    forgetMissingExports(compiler.manifest, app.folder)
    const manifest = { root: '.', files: {}, ...compiler.manifest }
    return manifestModule(manifest, app.path('manifest.js'), (file) =>
      isDeclaration(file) ? compiledName(file) : file,
    )
  } finally {
    compiler.close()
  }
}
