import { existsSync, realpathSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import { readText } from '../files/hash.js'
import { entriesOf } from '../files/observations.js'
import { findUp, isInside, isTypeScript, portablePath } from '../files/paths.js'
import {
  type Digests,
  type ManifestInputs,
  moduleHeader,
  type ProjectFiles,
} from '../manifest/manifest-inputs.js'
import { includedFiles } from '../sources/included-files.js'
import { isRelative, outlineOf, type Reference } from '../sources/outline.js'
import { portableDigest } from '../sources/portable-digest.js'
import { patternsOf } from '../sources/project-search.js'

/**
 * The first of a manifest's inputs that has changed, by its path from the root. `sources` are the paths in its `files`.
 * A file of a package that is missing was not deployed, as with development dependencies, and has not changed.
 */
export function changedInput(inputs: ManifestInputs, root: string, sources: string[]): string | undefined {
  const checks = [
    () => changedFile(inputs.files, root),
    () => deletedFile(inputs, root),
    () => inputs.absent.find((place) => hasSources(path.resolve(root, place))),
    () => newTypePackage(inputs, root),
    () => changedPackage(inputs, root),
    () => lostTest(inputs.project, root),
    () => fileWithBearing(inputs.project, root, new Set([...sources, ...Object.keys(inputs.files)])),
  ]
  for (const check of checks) {
    const changed = check()
    if (changed) return portablePath(root, path.resolve(root, changed))
  }
  return undefined
}

function changedFile(digests: Digests, folder: string): string | undefined {
  for (const [name, recorded] of Object.entries(digests)) {
    const file = path.resolve(folder, name)
    const digest = portableDigest(file)
    if (digest !== undefined && digest !== recorded) return file
  }
  return undefined
}

/** Whether a path leads to a file, or to a folder that may hold TypeScript. */
function hasSources(place: string): boolean {
  if (!existsSync(place)) return false
  if (path.extname(place)) return true
  const entries = entriesOf(place).filter(({ name }) => !name.startsWith('.'))
  return entries.some((entry) => !entry.isFile() || isTypeScript(entry.name))
}

/** Without the tsconfig, only a part of the project was deployed. */
function deletedFile({ tsconfig, required }: ManifestInputs, root: string): string | undefined {
  const exists = (place: string): boolean => existsSync(path.resolve(root, place))
  if (tsconfig && !exists(tsconfig)) return undefined
  return Object.keys(required).find((file) => !exists(file) && exists(required[file]!))
}

function newTypePackage({ typeRoots }: ManifestInputs, root: string): string | undefined {
  for (const [folder, names] of Object.entries(typeRoots)) {
    const added = entriesOf(path.resolve(root, folder)).find(
      ({ name }) => name[0] !== '.' && !names.includes(name),
    )
    if (added) return `${folder}/${added.name}`
  }
  return undefined
}

/** Each package is looked for as an import would find it now. An upgrade or a deployment may have put it elsewhere. */
function changedPackage({ imports, packages }: ManifestInputs, root: string): string | undefined {
  const movedTo = new Map<string, string>()
  const checked = new Set<string>()
  for (const { from, name, folder } of imports) {
    const importer = relocated(path.resolve(root, from), movedTo)
    const found = existsSync(importer) && findUp(path.join('node_modules', name), importer)
    if (!found) continue
    if (!folder) return found
    const now = realpathSync.native(found)
    const earlier = path.resolve(root, folder)
    if (now !== earlier) movedTo.set(earlier, now)
    if (checked.has(`${folder} ${now}`)) continue
    checked.add(`${folder} ${now}`)
    const changed = changedFile(packages[folder] ?? {}, now)
    if (changed) return changed
  }
  return undefined
}

function relocated(place: string, movedTo: Map<string, string>): string {
  const [holder] = [...movedTo.keys()]
    .filter((folder) => isInside(folder, place))
    .sort((a, b) => b.length - a.length)
  return holder ? path.join(movedTo.get(holder)!, path.relative(holder, place)) : place
}

/** A needed test that was deleted, or has dropped an import. If those near it are gone too, tests were not deployed. */
function lostTest({ neededTests, others }: ProjectFiles, root: string): string | undefined {
  const topFolderOf = (file: string): string => file.slice(0, file.indexOf('/') + 1)
  return Object.keys(neededTests).find((test) => {
    const file = path.resolve(root, test)
    const text = readText(file)
    if (text === undefined) {
      const near = Object.keys(others).filter((each) => topFolderOf(each) === topFolderOf(test))
      return near.some((each) => existsSync(path.resolve(root, each)))
    }
    const imports = outlineOf(file, text).references.filter(({ isWeak }) => !isWeak)
    return neededTests[test]!.some((needed) => !imports.some(({ specifier }) => specifier === needed))
  })
}

/** A new file or a changed test that may change types without being imported. */
function fileWithBearing(project: ProjectFiles, root: string, checked: Set<string>): string | undefined {
  const all = includedFiles(root, project)
  const changed = all.filter(
    (file) => !checked.has(file) && portableDigest(path.resolve(root, file)) !== project.others[file],
  )
  if (changed.length === 0) return undefined

  const folders = new Set([...all, ...checked].map((file) => path.resolve(root, file, '..')))
  const searches = project.searches.map((patterns) => patternsOf({ patterns }))
  return changed.find((place) => {
    const file = path.resolve(root, place)
    const text = readText(file) ?? ''
    if (text.startsWith(moduleHeader)) return false
    if (searches.some((patterns) => patterns.every((pattern) => pattern.test(text)))) return true
    // What it is the first to import may declare something globally, as a Fastify plugin does.
    const isKnown = ({ specifier, kind, isWeak }: Reference): boolean => {
      if (isWeak || isBuiltin(specifier)) return true
      if (!isRelative(specifier) && kind !== 'path') return project.specifiers.includes(specifier)
      const target = path.resolve(file, '..', specifier)
      return folders.has(target) || folders.has(path.dirname(target))
    }
    const { isGlobal, references } = outlineOf(file, text)
    return isGlobal || !references.every(isKnown)
  })
}
