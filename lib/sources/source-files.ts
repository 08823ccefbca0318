import { digestOf, readBytes } from '../files/hash.js'
import { isInstalled } from '../files/paths.js'
import { provesUnchanged, type Stamp, stampOf } from '../files/stamp.js'
import { moduleHeader } from '../manifest/manifest-inputs.js'
import { type Outline, outlineOf } from './outline.js'

/** What is known of one file, as plain JSON. */
export interface SourceEntry extends Stamp, Outline {
  /** Of its content. Empty for a file that is missing. */
  digest: string
  /** The file that each of its references leads to, or an empty text. Missing until they have been resolved. */
  targets?: string[]
  /** Whether its text matches, for each set of patterns that has been searched for. */
  matches?: Record<string, boolean>
}

/** The files of a project and of its packages. Each is read only if it has changed since an earlier start. */
export class SourceFiles {
  readonly entries = new Map<string, SourceEntry>()
  /** A file has changed between two looks at it, so what was made of it may fit neither version. */
  hasChangedMeanwhile = false
  readonly #earlier: Record<string, SourceEntry>
  /** The app's own, for the searches that are likely to follow. */
  readonly #texts = new Map<string, string>()
  #readCount = 0

  constructor(earlier: Record<string, SourceEntry> = {}) {
    this.#earlier = earlier
  }

  /** A file as it was when it was first asked for. */
  get(file: string): SourceEntry {
    let entry = this.entries.get(file)
    if (!entry) {
      entry = this.#look(file)
      this.entries.set(file, entry)
    }
    return entry
  }

  /** Whether a file's text matches all the patterns. `key` stands for them. */
  matches(file: string, patterns: RegExp[], key: string): boolean {
    const entry = this.get(file)
    entry.matches ??= {}
    if (entry.matches[key] === undefined) {
      const text = this.textOf(file)
      // A manifest module quotes the patterns themselves.
      entry.matches[key] = !text.startsWith(moduleHeader) && patterns.every((pattern) => pattern.test(text))
    }
    return entry.matches[key]
  }

  textOf(file: string): string {
    const known = this.#texts.get(file)
    if (known !== undefined) return known
    const bytes = readBytes(file)
    if ((bytes ? digestOf(bytes) : '') !== this.get(file).digest) this.hasChangedMeanwhile = true
    return this.#keepText(file, bytes)
  }

  /** How many files had to be read since the last call. */
  takeReadCount(): number {
    const count = this.#readCount
    this.#readCount = 0
    return count
  }

  forgetTexts(): void {
    this.#texts.clear()
  }

  /** Whether each of these files is untouched since it was asked for. An edit that was undone counts too. */
  areUntouched(files: Iterable<string>): boolean {
    for (const file of files) {
      const entry = this.get(file)
      const now = stampOf(file)
      if (now.stamp !== entry.stamp) return false
      if (!entry.isRecent) continue
      if (digestOf(readBytes(file) ?? '') !== entry.digest) return false
      entry.isRecent = now.isRecent
    }
    return true
  }

  #look(file: string): SourceEntry {
    const earlier = this.#earlier[file]
    const stamp = stampOf(file)
    if (earlier && provesUnchanged(earlier, stamp)) return earlier

    const bytes = readBytes(file)
    if (!bytes) return { stamp: stamp.stamp, digest: '', references: [] }
    this.#readCount++
    const digest = digestOf(bytes)
    if (earlier?.digest === digest) return { ...earlier, isRecent: undefined, ...stamp }
    return { ...stamp, digest, ...outlineOf(file, this.#keepText(file, bytes)) }
  }

  #keepText(file: string, bytes: Buffer | undefined): string {
    const text = bytes ? decode(bytes) : ''
    if (!isInstalled(file)) this.#texts.set(file, text)
    return text
  }
}

/** The compiler also reads UTF-16, which it knows by the byte order mark. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes)
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes)
  return bytes.toString('utf8')
}
