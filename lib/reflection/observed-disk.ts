import { readFileSync } from 'node:fs'
import path from 'node:path'
import { type FileSystemCallbacks, serverFS } from 'typescript/fs'
import { type Observations, orEmpty } from '../files/observations.js'
import { targetFolders } from '../files/package-targets.js'
import { isInstalled } from '../files/paths.js'

/** The files of `/// <reference path="…" />`. Those of an installed package come and go with the package. */
function referencedBy(file: string): string[] {
  if (isInstalled(file)) return []
  const text = orEmpty(() => readFileSync(file, 'utf8'))
  const references = text.matchAll(/<reference\s[^>]*?path\s*=\s*(["'])(.+?)\1/g)
  return [...references].map((match) => path.resolve(file, '..', match[2]!))
}

/**
 * File system callbacks that note what the checker reads and where it looks, so that the restart cache knows when it
 * is out of date.
 *
 * `fileExists` has no callback, since each call would be a round trip between two processes, and it is the most
 * frequent. Noting a folder covers all its files: the checker only looks for a file in a folder that it has asked for
 * or read from, or where a package.json or a reference sends it.
 */
export function observedDisk(observations: Observations): FileSystemCallbacks {
  const folders = new Set<string>()
  const noteFolder = (folder: string): void => {
    if (!folders.has(folder)) observations.ask('folder', folder)
    folders.add(folder)
  }
  const notePackageTargets = (packageJson: string): void => {
    const targets = targetFolders(packageJson)
    for (const folder of [...targets.folders, ...targets.trees]) noteFolder(folder)
    for (const folder of targets.trees) observations.ask('listing', folder)
  }
  return {
    readFile(file) {
      observations.ask('content', file)
      for (const each of [file, ...referencedBy(file)]) noteFolder(path.dirname(each))
      if (path.basename(file) === 'package.json') notePackageTargets(file)
      return serverFS.useOS
    },
    directoryExists(folder) {
      folders.add(folder)
      return observations.ask('folder', folder) !== ''
    },
    getAccessibleEntries(folder) {
      observations.ask('listing', folder)
      return serverFS.useOS
    },
    fileExists: serverFS.useOS,
    realpath: serverFS.useOS,
    stat: serverFS.useOS,
    writeFile: serverFS.error,
    removeFile: serverFS.error,
  }
}
