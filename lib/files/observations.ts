import { hash } from 'node:crypto'
import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { isInstalled } from './paths.js'

/** Logs, databases and an editor's drafts come and go without a bearing on types. */
const mayHoldTypes = ({ name }: Dirent): boolean => /\.(?:[cm]?[jt]sx?|json)$/i.test(name)

/** Tools may restore a modification time, but not a change time. */
function stampOf(place: string): string {
  const { size, mtimeMs, ctimeMs, ino } = statSync(place)
  return `${size} ${mtimeMs} ${ctimeMs} ${ino}`
}

function namesIn(folder: string, isWanted: (entry: Dirent) => boolean): string {
  const leadsTo = (link: string): string => orEmpty(() => realpathSync.native(`${folder}/${link}`))
  return readdirSync(folder, { withFileTypes: true })
    .filter(isWanted)
    .map((entry) => (entry.isSymbolicLink() ? `${entry.name}>${leadsTo(entry.name)}` : entry.name))
    .sort()
    .join('/')
}

/** What can be asked about a path. The empty answer means that there is no such thing. */
const questions = {
  content: (file: string) => (isInstalled(file) ? stampOf(file) : hash('sha1', readFileSync(file), 'base64')),

  /** Which files it has, and where it really is: a package manager changes a dependency by changing a link. */
  folder(folder: string): string {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return ''
    const real = realpathSync.native(folder)
    return `${real} ${isInstalled(real) ? stampOf(real) : orEmpty(() => namesIn(real, mayHoldTypes))}`
  },

  /** Its folders too. */
  listing: (folder: string) => namesIn(folder, (entry) => !entry.isFile() || mayHoldTypes(entry)),
}

export type DiskQuestion = keyof typeof questions
export type Answers = Record<DiskQuestion, Record<string, string>>

export function orEmpty(read: () => string): string {
  try {
    return read()
  } catch {
    return ''
  }
}

const answerTo = (question: DiskQuestion, place: string): string => orEmpty(() => questions[question](place))

/** Whether the disk still gives each of these answers. */
export function stillHold(answers: Answers): boolean {
  return (Object.keys(questions) as DiskQuestion[]).every((question) => {
    const known = answers[question]
    for (const place in known) if (answerTo(question, place) !== known[place]) return false
    return true
  })
}

/**
 * Every file and folder that the compiler has read or looked for in vain.
 * The restart cache is valid while all are unchanged.
 */
export class Observations {
  /** False once the disk has given two answers to one question: what was read then fits neither. */
  isConsistent = true

  constructor(readonly answers: Answers = { content: {}, folder: {}, listing: {} }) {}

  /** Ask before reading, so that a change in between counts as a later one. */
  ask(question: DiskQuestion, place: string): string {
    const answer = answerTo(question, place)
    if ((this.answers[question][place] ??= answer) !== answer) this.isConsistent = false
    return answer
  }
}
