import { issueAt } from '../../../codec/input/issues.js'
import { fieldMessage } from '../../../rules/default-messages.js'
import { validationFailed } from '../request-error.js'

const maxDepth = 100

const quote = 0x22
const backslash = 0x5c
const openingBracket = 0x5b
const closingBracket = 0x5d
const openingBrace = 0x7b
const closingBrace = 0x7d

/**
 * Throws a 422 for JSON text that nests too deeply, before it is parsed.
 * Checking such a value would overflow the stack.
 */
export function checkDepth(text: string, name = 'body'): void {
  // Most bodies have too few brackets to be too deep, and counting them is far quicker than following them.
  const openingCount = countUpToLimit(text, '{') + countUpToLimit(text, '[')
  if (openingCount <= maxDepth || !isTooDeep(text)) return
  throw validationFailed([issueAt([], fieldMessage('tooDeep', { max: maxDepth }), name)])
}

/** How often a character occurs. It stops counting just past `maxDepth`. */
function countUpToLimit(text: string, character: string): number {
  let count = 0
  let index = text.indexOf(character)
  while (index !== -1 && count <= maxDepth) {
    count++
    index = text.indexOf(character, index + 1)
  }
  return count
}

function isTooDeep(text: string): boolean {
  let depth = 0
  let isInString = false
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index)
    if (unit === quote) {
      isInString = !isInString
    } else if (isInString) {
      // The character after a backslash does not end the string.
      if (unit === backslash) index++
    } else if (unit === closingBracket || unit === closingBrace) {
      depth--
    } else if (unit === openingBracket || unit === openingBrace) {
      depth++
      if (depth > maxDepth) return true
    }
  }
  return false
}
