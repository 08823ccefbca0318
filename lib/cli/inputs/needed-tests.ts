import { isAppFile } from '../../files/is-app-file.js'
import { isTestFile, portablePath } from '../../files/paths.js'
import type { ProjectFiles } from '../../manifest/manifest-inputs.js'
import type { ReflectedApp } from '../read-apps.js'

/** The files that count without being imported by a class: those with global declarations, and those that a search found. */
export function standAloneFiles({ compiler, dependencies }: ReflectedApp): string[] {
  const found = [...compiler.searches.values()].flatMap((search) => dependencies.search(search))
  return [...dependencies.graph.globalFiles, ...found]
}

/** The tests that are such files, or that are the first to import one which no other source leads to. */
export function neededTests(app: ReflectedApp): ProjectFiles['neededTests'] {
  const { graph, files, roots } = app.dependencies
  const relative = (file: string): string => portablePath(app.compiler.root, file)
  const isTest = (file: string): boolean => isAppFile(file) && isTestFile(relative(file))
  const standAlone = standAloneFiles(app)
  const needed = Object.fromEntries(
    standAlone.filter(isTest).map((file): [string, string[]] => [relative(file), []]),
  )

  const withoutTests = graph.withImports(roots.filter((file) => !isTest(file)))
  const leadingThere = graph.withImporters(standAlone.filter((file) => !withoutTests.has(file)))
  for (const test of graph.files.filter(isTest)) {
    const { references, targets } = files.get(test)
    for (const [index, { specifier, isWeak }] of references.entries()) {
      // One importer for each file is enough, so that the many tests which import their runner stay free to change.
      if (isWeak || !leadingThere.delete(targets![index]!)) continue
      needed[relative(test)] = [...(needed[relative(test)] ?? []), specifier]
    }
  }
  return needed
}
