import { statSync } from 'node:fs'
import { OutdatedCode } from '../diagnostics/errors.js'

/** How long copying a project may take, in milliseconds. */
const copyTime = 5000

/** Throws if a source was edited after it was compiled. */
export function refuseOutdated(files: { source: string; output: string }[]): void {
  const outdated = files
    .map((each) => ({ ...each, lag: statSync(each.source).mtimeMs - statSync(each.output).mtimeMs }))
    .filter(({ lag }) => lag > 0)
  // A copy or a checkout writes dist/ and then, a moment later, every one of the sources.
  const isCopy =
    files.length > 1 && outdated.length === files.length && outdated.every(({ lag }) => lag < copyTime)
  if (outdated[0] && !isCopy) throw new OutdatedCode(outdated[0].output, outdated[0].source)
}
