import { statSync } from 'node:fs'

/** What the file system says of a file or a folder. It is far cheaper to get than the content. */
export interface Stamp {
  /** Size, times and inode. Tools may restore a modification time, but not a change time. Empty if nothing is there. */
  stamp: string
  /** It had only just changed, so a further change may fall into the same tick of the clock and keep the stamp. */
  isRecent?: true
}

/** The coarsest file systems count time in steps of two seconds. */
const tick = 2100

/** Take it before reading, so that a change in between counts as a later one. */
export function stampOf(place: string): Stamp {
  try {
    const stats = statSync(place, { throwIfNoEntry: false })
    if (!stats) return { stamp: '' }
    const { size, mtimeMs, ctimeMs, ino } = stats
    const stamp = `${size} ${mtimeMs} ${ctimeMs} ${ino}`
    return Date.now() - ctimeMs < tick ? { stamp, isRecent: true } : { stamp }
  } catch {
    return { stamp: '' }
  }
}

/** Whether an earlier stamp proves that nothing has changed. If it does not, only the content can tell. */
export function provesUnchanged(earlier: Partial<Stamp>, now: Stamp): boolean {
  return earlier.stamp === now.stamp && !earlier.isRecent
}
