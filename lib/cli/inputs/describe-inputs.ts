import path from 'node:path'
import { isAppFile, isOwnFile } from '../../files/is-app-file.js'
import { isInside, isTestFile, isTypeScript, portablePath, stemOf } from '../../files/paths.js'
import type { Digests, ManifestInputs } from '../../manifest/manifest-inputs.js'
import type { StoredManifest } from '../../manifest/stored-manifest.js'
import { portableDigest } from '../../sources/portable-digest.js'
import { CommandError } from '../command-error.js'
import type { ReflectedApp } from '../read-apps.js'
import { describeProject } from './describe-project.js'
import { standAloneFiles } from './needed-tests.js'
import { packageImports } from './package-imports.js'

/**
 * What a manifest was read from, beyond the sources in `listed`. `ownModule` is the manifest itself, if it is a module.
 * Call it last: it also makes sure that no file has changed since the checker read it.
 */
export function describeInputs(
  app: ReflectedApp,
  listed: StoredManifest['files'],
  ownModule?: string,
): ManifestInputs {
  const { compiler, dependencies, sources } = app
  const { root, manifest } = compiler
  const relative = (file: string): string => portablePath(root, file)

  const classes = [...Object.keys(manifest.controllers), ...Object.keys(manifest.dtos)]
  const classFiles = classes.map((id) => path.resolve(root, manifest.values[id]!.file))
  const lookedAt = compiler.disk.looks.filter(([question]) => question === 'content').map(([, file]) => file)
  const needed = [...dependencies.of(classFiles, [...compiler.searches.values()]), ...lookedAt]
  // An upgrade of this package leaves manifests valid.
  const read = needed.filter((file) => file !== ownModule && !isOwnFile(file))
  const packageFiles = read.flatMap(
    (file) => dependencies.resolver.packageFilesAbove(path.dirname(file))[0] ?? [],
  )

  const imports = packageImports(dependencies, needed, root)
  const folders = imports.flatMap(({ folder }) => folder ?? []).sort((a, b) => b.length - a.length)
  const files: Digests = {}
  const packages: ManifestInputs['packages'] = {}
  for (const file of [...new Set([...configFiles(app), ...read, ...packageFiles])].sort()) {
    const digest = portableDigest(file)
    if (!digest) continue
    const folder = folders.find((each) => file.startsWith(each + path.sep))
    if (folder) {
      packages[relative(folder)] ??= {}
      packages[relative(folder)]![portablePath(folder, file)] = digest
    } else if (!listed[relative(file)]) files[relative(file)] = digest
  }

  // Before the first build, its import is looked for with every ending.
  const isOwnModule = (file: string): boolean => ownModule !== undefined && stemOf(file) === stemOf(ownModule)
  const inputs = {
    tsconfig: sources.tsconfig && relative(sources.tsconfig),
    files,
    packages,
    imports: imports.map(({ from, name, folder }) => ({
      from: relative(from),
      name,
      folder: folder && relative(folder),
    })),
    absent: absentFiles(app)
      .filter((file) => !isOwnModule(file))
      .map(relative)
      .sort(),
    required: requiredFiles(app, read, classFiles),
    typeRoots: typeRootsOf(app),
    project: describeProject(
      app,
      (file) => file in listed || file in files || path.resolve(root, file) === ownModule,
    ),
  }
  if (!sources.files.areUntouched([...app.files, ...read]))
    throw new CommandError('A source has changed while it was being read. Run the command again.')
  return inputs
}

/** Each tsconfig, also under the path of a link that has led to it: a package manager may point that elsewhere. */
function configFiles({ sources }: ReflectedApp): string[] {
  const { content, realPath } = sources.configObservations.answers
  const links = Object.keys(realPath).filter((link) => content[realPath[link]!.answer])
  return [...Object.keys(content), ...links]
}

function absentFiles({ compiler, dependencies, sources }: ReflectedApp): string[] {
  const { kind } = dependencies.resolver.observations.answers
  const lookedFor = Object.keys(kind).filter((place) => !kind[place]!.answer && isAppFile(place))
  const referenced = [...sources.files.entries].filter(([, { digest }]) => !digest).map(([file]) => file)
  const isOfInterest = (place: string): boolean => {
    // Those of the root and above it come and go with a deployment.
    const isPackageScope = ['package.json', 'node_modules'].includes(path.basename(place))
    if (isPackageScope)
      return place.startsWith(compiler.root + path.sep) && path.dirname(place) !== compiler.root
    // The compiler looks no further into a folder that is missing, such as the first choice of `paths`.
    return isTypeScript(place) || path.extname(place) === ''
  }
  return [...new Set([...lookedFor.filter(isOfInterest), ...referenced])]
}

/**
 * A folder that is missing as a whole, such as `src/generated`, was more likely left out of a deployment than deleted.
 * But a file that nothing imports can be deleted with its folder and leave no other trace.
 */
function requiredFiles(app: ReflectedApp, read: string[], classFiles: string[]): ManifestInputs['required'] {
  const { root } = app.compiler
  const { graph } = app.dependencies
  const imported = graph.withImports(classFiles)
  const standAlone = standAloneFiles(app).filter((file) => !imported.has(file))
  // Such as the file that registers @fastify/cookie. Those at the root, such as vitest.config.ts, are seldom deployed.
  const bringers = standAlone
    .flatMap((file) => graph.wayTo(file))
    .filter((file) => path.dirname(file) !== root)
  const leavesNoTrace = new Set([...standAlone, ...bringers])

  const required: ManifestInputs['required'] = {}
  for (const file of [...read, ...bringers]
    .filter((each) => isAppFile(each) && isInside(root, each))
    .sort()) {
    const place = portablePath(root, file)
    if (isTestFile(place)) continue
    const folder = path.posix.dirname(place)
    required[place] = leavesNoTrace.has(file) ? folder.split('/')[0]! : folder
  }
  return required
}

function typeRootsOf({ compiler, project, dependencies }: ReflectedApp): ManifestInputs['typeRoots'] {
  if (!project.options.types?.includes('*')) return {}
  const namesIn = (folder: string): string[] => [...dependencies.resolver.observations.namesIn(folder)].sort()
  const inUse = project.typeRoots.filter(
    (folder) => isInside(compiler.root, folder) || namesIn(folder).length > 0,
  )
  return Object.fromEntries(inUse.map((folder) => [portablePath(compiler.root, folder), namesIn(folder)]))
}
