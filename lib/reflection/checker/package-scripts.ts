import path from 'node:path'
import type { NotedDisk } from './noted-disk.js'

/** The JavaScript files of a package, which the program of its declaration files does not hold. */
export function packageScripts(disk: NotedDisk, folder: string): string[] {
  return disk.entriesOf(folder).flatMap((entry) => {
    const file = path.join(folder, entry.name)
    if (!entry.isDirectory()) return /\.[cm]?js$/.test(file) ? [file] : []
    return entry.name === 'node_modules' || entry.name.startsWith('.') ? [] : packageScripts(disk, file)
  })
}
