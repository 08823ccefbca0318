import path from 'node:path'
import type { ClassRole } from '../../lib/manifest/catalog.js'
import { emptyManifest, type Manifest } from '../../lib/manifest/manifest.js'
import { Compiler } from '../../lib/reflection/compiler.js'
import { findClass, type RunningClass } from '../../lib/reflection/find-class.js'
import { reflectClass } from '../../lib/reflection/reflect-class.js'
import { ProjectSources } from '../../lib/sources/project-sources.js'

/**
 * The manifest of these classes, from a program that has all the tsconfig's files as roots. The compiler then finds the
 * other files by itself, so its list of them judges the import graph too.
 */
export async function readWhole(
  tsconfig: string,
  classes: [RunningClass, ClassRole][],
): Promise<{ manifest: Manifest; graphFiles: string[]; programFiles: string[] }> {
  const compiler = new Compiler(path.dirname(tsconfig), emptyManifest())
  try {
    const files = classes.map(([{ file }]) => file)
    const dependencies = await new ProjectSources(tsconfig).include(files, async () => compiler)
    const reflector = compiler.loadAll(dependencies)
    for (const [running, role] of classes) {
      const source = reflector.program.getSourceFile(running.file)!
      reflectClass(reflector, findClass(reflector, source, running), role)
    }
    const programFiles = reflector.search.program
      .getSourceFileNames()
      .filter((file) => !/\/lib\.(?:[\w.]+\.)?d\.ts$/.test(file))
      .map((file) => path.resolve(file))
    return { manifest: compiler.manifest, graphFiles: dependencies.graph.files, programFiles }
  } finally {
    compiler.close()
  }
}
