import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs'
import { digestOf, readBytes } from './hash.js'
import { provesUnchanged, type Stamp, stampOf } from './stamp.js'

/** Logs, databases and an editor's drafts come and go without a bearing on types. */
export const mayHoldTypes = (name: string): boolean => /\.(?:[cm]?[jt]sx?|json)$/i.test(name)

/** None where the folder cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}

function listingOf(entries: Dirent[]): string {
  const names = entries.filter((entry) => !entry.isFile() || mayHoldTypes(entry.name)).map(({ name }) => name)
  return digestOf(names.sort().join('/'))
}

/** What can be asked about a path. The empty answer means that there is no such thing. */
const questions = {
  content(file: string): string {
    const bytes = readBytes(file)
    return bytes ? digestOf(bytes) : ''
  },

  /** The names of its folders, and of its files that may hold types. */
  listing: (folder: string): string => listingOf(entriesOf(folder)),

  kind(place: string): string {
    const stats = statSync(place, { throwIfNoEntry: false })
    if (!stats) return ''
    return stats.isDirectory() ? 'folder' : 'file'
  },

  /** A package manager changes a dependency by changing a link. */
  realPath: (place: string): string => realpathSync.native(place),
}

export type DiskQuestion = keyof typeof questions

/** The questions that cost more than a stamp. */
const stamped: DiskQuestion[] = ['content', 'listing']

export interface Observation extends Partial<Stamp> {
  answer: string
}

export type Answers = Record<DiskQuestion, Record<string, Observation>>

function answerTo(question: DiskQuestion, place: string): string {
  try {
    return questions[question](place)
  } catch {
    return ''
  }
}

/** What the disk has answered while something was worked out. That result is valid for as long as they all hold. */
export class Observations {
  readonly #names = new Map<string, Set<string>>()

  constructor(readonly answers: Answers = { content: {}, listing: {}, kind: {}, realPath: {} }) {}

  /** Each question is put to the disk once. */
  ask(question: DiskQuestion, place: string): string {
    const known = this.answers[question]
    if (!known[place]) {
      const stamp = stamped.includes(question) ? stampOf(place) : undefined
      const isMissing = stamp?.stamp === '' && question === 'content'
      known[place] = { ...stamp, answer: isMissing ? '' : answerTo(question, place) }
    }
    return known[place].answer
  }

  /** Asks for a folder's listing, and gives the names in it. */
  namesIn(folder: string): ReadonlySet<string> {
    if (!this.#names.has(folder)) {
      const stamp = stampOf(folder)
      const entries = entriesOf(folder)
      this.answers.listing[folder] ??= { ...stamp, answer: listingOf(entries) }
      this.#names.set(folder, new Set(entries.map(({ name }) => name)))
    }
    return this.#names.get(folder)!
  }

  /** Whether the disk still gives each of the answers. */
  stillHold(): boolean {
    return (Object.keys(questions) as DiskQuestion[]).every((question) => {
      const known = this.answers[question]
      for (const place in known) if (!holds(question, place, known[place]!)) return false
      return true
    })
  }
}

function holds(question: DiskQuestion, place: string, observation: Observation): boolean {
  if (observation.stamp === undefined) return answerTo(question, place) === observation.answer
  const now = stampOf(place)
  if (provesUnchanged(observation, now)) return true
  if (answerTo(question, place) !== observation.answer) return false
  observation.stamp = now.stamp
  observation.isRecent = now.isRecent
  return true
}
