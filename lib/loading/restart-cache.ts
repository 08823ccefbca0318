import { hash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { threadId } from 'node:worker_threads'
import { type Answers, Observations, stillHold } from '../files/observations.js'
import type { Emission } from '../files/outputs.js'
import { findUp } from '../files/paths.js'
import type { Manifest } from '../manifest/manifest.js'

/** All that the compiler has told of a project. */
export interface Knowledge {
  manifest: Manifest
  /** Value ids, by a running class's role, name and place. */
  ids: Record<string, string>
  /** The projects of each tsconfig that was read. */
  emissions: Record<string, Emission[]>
}

/** One for each app of a repository, and for each of its test files that starts with another controller. */
const maxEntries = 64

const checksumOf = (bytes: string | Buffer): string => hash('sha1', bytes, 'hex')

/**
 * Keeps what was read from sources until anything that the compiler saw on the disk has changed.
 * Whatever goes wrong here is only a miss.
 */
export class RestartCache {
  /** What the knowledge rests on. The compiler adds to it. */
  observations = new Observations()

  private constructor(
    readonly file: string,
    readonly typescript: string,
  ) {}

  /** Nothing for a project without a `node_modules`. `app` tells the apps of one project apart. */
  static open(root: string, app: unknown[]): RestartCache | undefined {
    try {
      const installed = findUp('node_modules', root)
      if (!installed) return undefined
      // An upgrade may leave the earlier copy of a package where it was.
      const typescript = createRequire(import.meta.url).resolve('typescript/package.json')
      const name = checksumOf(JSON.stringify([import.meta.url, typescript, root, ...app]))
      return new RestartCache(path.join(installed, '.cache/fastify-phalcon-openapi', name), typescript)
    } catch {
      return undefined
    }
  }

  read(): Knowledge | undefined {
    try {
      const bytes = readFileSync(this.file)
      const start = bytes.indexOf('\n') + 1
      if (bytes.toString('utf8', 0, start - 1) !== checksumOf(bytes.subarray(start))) return undefined
      const [answers, knowledge] = JSON.parse(bytes.toString('utf8', start)) as [Answers, Knowledge]
      if (!stillHold(answers)) return undefined
      this.observations = new Observations(answers)
      return knowledge
    } catch {
      return undefined
    } finally {
      this.observations.ask('content', this.typescript)
    }
  }

  /** Replaces the entry in one step, so that another process reads the earlier one or this one. */
  write(knowledge: Knowledge): void {
    if (!this.observations.isConsistent) return
    const draft = `${this.file}.${process.pid}-${threadId}.tmp`
    try {
      const text = JSON.stringify([this.observations.answers, knowledge])
      mkdirSync(path.dirname(this.file), { recursive: true })
      try {
        writeFileSync(draft, `${checksumOf(text)}\n${text}`)
        renameSync(draft, this.file)
      } finally {
        rmSync(draft, { force: true })
      }
      removeOldest(path.dirname(this.file))
    } catch {
      // The next start reads the sources.
    }
  }
}

function removeOldest(folder: string): void {
  const files = readdirSync(folder).map((name) => path.join(folder, name))
  if (files.length <= maxEntries) return
  const newestFirst = files
    .map((file) => ({ file, time: statSync(file).mtimeMs }))
    .sort((a, b) => b.time - a.time)
  for (const { file } of newestFirst.slice(maxEntries)) rmSync(file, { force: true })
}
