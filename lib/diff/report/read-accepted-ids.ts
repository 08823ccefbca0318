import { readSavedText } from '../document/read-saved-text.js'
import { UnreadableFile } from '../document/unreadable-file.js'

/** The ids of an `--accept` file. A line begins with one, and the rest of it is a comment, as is a line with `#`. */
export function readAcceptedIds(file: string): Set<string> {
  const ids = new Set<string>()
  const lines = readSavedText(file).split('\n')
  for (const [index, line] of lines.entries()) {
    const [word = ''] = line.trim().split(/[\s#]/)
    if (word === '') continue
    if (!/^[\da-f]{12}$/i.test(word)) {
      const fix = 'Begin each line with the 12 characters of one id, or with # for a comment.'
      throw new UnreadableFile(
        `${file}:${index + 1}: ${JSON.stringify(word)} is not the id of a change. ${fix}`,
      )
    }
    ids.add(word.toLowerCase())
  }
  return ids
}
