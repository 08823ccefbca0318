import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { threadId } from 'node:worker_threads'
import { digestOf } from '../files/hash.js'
import { findUp, isDeclaration } from '../files/paths.js'
import { stampOf } from '../files/stamp.js'
import type { ClassReading } from '../reflection/compiler.js'
import type { Look } from '../sources/class-inputs.js'
import type { SavedSources } from '../sources/project-sources.js'

/** What earlier starts have found out about a project. Each piece says what it rests on, and is checked before use. */
export interface CacheEntry {
  sources: SavedSources
  /** By a running class's role, name and place. */
  readings: Record<string, ClassReading>
}

/** One for each project of a repository. */
const maxEntries = 64

let ownVersion: string | undefined

/** Stands for this package's code and its compiler. A version number would miss a patch or an edited checkout. */
function findOwnVersion(): string {
  const lib = fileURLToPath(new URL('..', import.meta.url))
  const code = readdirSync(lib, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.[jt]s$/.test(file) && !isDeclaration(file))
    .map((file) => path.join(lib, file))
  const typescript = createRequire(import.meta.url).resolve('typescript/package.json')
  return digestOf([...code, typescript].map((file) => `${file} ${stampOf(file).stamp}`).join())
}

/** The file in which a project's `CacheEntry` is kept. Whatever goes wrong here is only a miss. */
export class RestartCache {
  /** Of the file when it was read. */
  #stamp: string | undefined

  private constructor(
    readonly file: string,
    readonly version: string,
  ) {}

  /** Nothing for a project without a `node_modules`. */
  static open(root: string, tsconfig: string | undefined): RestartCache | undefined {
    try {
      const installed = findUp('node_modules', root)
      if (!installed) return undefined
      ownVersion ??= findOwnVersion()
      const name = digestOf(JSON.stringify([import.meta.url, root, tsconfig]))
      return new RestartCache(path.join(installed, '.cache/fastify-phalcon-openapi', name), ownVersion)
    } catch {
      return undefined
    }
  }

  read(): CacheEntry | undefined {
    try {
      this.#stamp = stampOf(this.file).stamp
      const bytes = readFileSync(this.file)
      const start = bytes.indexOf('\n') + 1
      if (bytes.toString('utf8', 0, start) !== this.#headerFor(bytes.subarray(start))) return undefined
      return unpack(JSON.parse(bytes.toString('utf8', start)))
    } catch {
      return undefined
    }
  }

  /** The readings in the file, if another process has written it since `read`. */
  newerReadings(): CacheEntry['readings'] | undefined {
    return stampOf(this.file).stamp === this.#stamp ? undefined : this.read()?.readings
  }

  /** Replaces the entry in one step, so that another process reads the earlier one or this one. */
  write(entry: CacheEntry): void {
    const draft = `${this.file}.${process.pid}-${threadId}.tmp`
    try {
      const content = Buffer.from(JSON.stringify(pack(entry)))
      mkdirSync(path.dirname(this.file), { recursive: true })
      try {
        writeFileSync(draft, Buffer.concat([Buffer.from(this.#headerFor(content)), content]))
        renameSync(draft, this.file)
      } finally {
        rmSync(draft, { force: true })
      }
      this.#stamp = stampOf(this.file).stamp
      removeOldest(path.dirname(this.file))
    } catch {
      // The next start reads the sources.
    }
  }

  #headerFor(content: Buffer): string {
    return `${this.version} ${digestOf(content)}\n`
  }
}

/** Many readings share one list of looks, which may be long. The file has each list once. */
interface PackedEntry extends CacheEntry {
  lists: Look[][]
  /** For each reading, in order. */
  listIndexes: number[]
}

function pack({ sources, readings }: CacheEntry): PackedEntry {
  const entries = Object.entries(readings)
  const lists = [...new Set(entries.map(([, { inputs }]) => inputs.looks))]
  const withoutLooks = entries.map(([key, { part, inputs }]) => [
    key,
    { part, inputs: { ...inputs, looks: [] } },
  ])
  const listIndexes = entries.map(([, { inputs }]) => lists.indexOf(inputs.looks))
  return { sources, readings: Object.fromEntries(withoutLooks), lists, listIndexes }
}

function unpack({ sources, readings, lists, listIndexes }: PackedEntry): CacheEntry {
  Object.values(readings).forEach(({ inputs }, index) => (inputs.looks = lists[listIndexes[index]!]!))
  return { sources, readings }
}

function removeOldest(folder: string): void {
  const files = readdirSync(folder).map((name) => path.join(folder, name))
  if (files.length <= maxEntries) return
  const newestFirst = files
    .map((file) => ({ file, time: statSync(file).mtimeMs }))
    .sort((a, b) => b.time - a.time)
  for (const { file } of newestFirst.slice(maxEntries)) rmSync(file, { force: true })
}
