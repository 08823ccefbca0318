import { hash } from 'node:crypto'
import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { isInstalled } from './paths.js'

const orNothing = { throwIfNoEntry: false } as const

/** What can be asked about a path. The empty answer means that there is no such thing. */
const questions = {
  /** Tools may restore a file's modification time, but not its change time. */
  content(file: string): string {
    if (!isInstalled(file)) return hash('sha1', readFileSync(file), 'base64')
    const stats = statSync(file, orNothing)
    return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : ''
  },

  file(file: string): string {
    const stats = lstatSync(file, orNothing)
    if (stats?.isSymbolicLink()) return statSync(file).isFile() ? realpathSync.native(file) : ''
    return stats?.isFile() ? 'file' : ''
  },

  /** Where it really is, since a package manager changes a dependency by changing a link. */
  folder(folder: string): string {
    return statSync(folder, orNothing)?.isDirectory() ? realpathSync.native(folder) : ''
  },

  /** Logs, databases and an editor's drafts come and go without a bearing on types. */
  listing(folder: string): string {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isFile() || /\.(?:[cm]?[jt]sx?|json)$/i.test(entry.name))
      .map((entry) => (entry.isSymbolicLink() ? linkIn(folder, entry.name) : entry.name))
      .sort()
      .join('/')
  },
}

export type Question = keyof typeof questions
export type Answers = Record<Question, Record<string, string>>

function linkIn(folder: string, name: string): string {
  return `${name}>${answerTo('folder', `${folder}/${name}`)}${answerTo('file', `${folder}/${name}`)}`
}

function answerTo(question: Question, place: string): string {
  try {
    return questions[question](place)
  } catch {
    return ''
  }
}

/** Whether the disk still gives each of these answers. */
export function stillHold(answers: Answers): boolean {
  return (Object.keys(questions) as Question[]).every((question) => {
    const known = answers[question]
    for (const place in known) if (answerTo(question, place) !== known[place]) return false
    return true
  })
}

/** All that a reader has learnt from the disk, what it looked for in vain included. */
export class Observations {
  /** False once the disk has given two answers to one question: what was read then fits neither. */
  isConsistent = true

  constructor(readonly answers: Answers = { content: {}, file: {}, folder: {}, listing: {} }) {}

  /** Ask before reading, so that a change in between counts as a later one. */
  ask(question: Question, place: string): string {
    const answer = answerTo(question, place)
    if ((this.answers[question][place] ??= answer) !== answer) this.isConsistent = false
    return answer
  }
}
