import path from 'node:path'
import { isAppFile } from '../../files/is-app-file.js'
import { portablePath } from '../../files/paths.js'
import type { ProjectFiles } from '../../manifest/manifest-inputs.js'
import { includedFiles } from '../../sources/included-files.js'
import { namedImportsOf } from '../../sources/outline.js'
import { portableDigest } from '../../sources/portable-digest.js'
import { readsJavaScript } from '../../sources/project.js'
import type { ReflectedApp } from '../read-apps.js'
import { neededTests } from './needed-tests.js'

/** `isListed` tells the files that the manifest checks in another way. */
export function describeProject(app: ReflectedApp, isListed: (file: string) => boolean): ProjectFiles {
  const { compiler, dependencies, project } = app
  const { root } = compiler
  const patterns = {
    include: project.include.map((pattern) => portablePath(root, pattern)),
    exclude: project.exclude.map((pattern) => portablePath(root, pattern)),
    ...(readsJavaScript(project) && { hasJavaScript: true as const }),
  }
  const others = includedFiles(root, patterns).filter((file) => !isListed(file))
  const specifiers = dependencies.graph.files
    .filter(isAppFile)
    .flatMap((file) => namedImportsOf(dependencies.files.get(file)))
  // A search among the users of a package that the app does not have can find nothing.
  const searches = [...compiler.searches.values()].filter(
    (search) => dependencies.candidates(search).length > 0,
  )
  return {
    ...patterns,
    others: Object.fromEntries(others.map((file) => [file, portableDigest(path.resolve(root, file)) ?? ''])),
    neededTests: neededTests(app),
    specifiers: [...new Set(specifiers)].sort(),
    searches: searches.map((search) => search.patterns),
  }
}
