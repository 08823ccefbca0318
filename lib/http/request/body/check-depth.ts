import { formatMessage } from '../../../rules/default-messages.js'
import { validationFailed } from '../request-error.js'

const maxDepth = 100

function count(text: string, bracket: string): number {
  let found = 0
  for (let index = text.indexOf(bracket); index !== -1 && found <= maxDepth; found++)
    index = text.indexOf(bracket, index + 1)
  return found
}

/** Refuses JSON text that nests too deeply, before it is parsed. Most bodies have too few brackets for that. */
export function checkDepth(text: string): void {
  if (count(text, '{') + count(text, '[') <= maxDepth) return
  let depth = 0
  let isInString = false
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index)
    if (unit === 0x22) isInString = !isInString
    else if (isInString) index += unit === 0x5c ? 1 : 0
    else if (unit === 0x5d || unit === 0x7d) depth--
    else if ((unit === 0x5b || unit === 0x7b) && ++depth > maxDepth) {
      throw validationFailed([{ path: [], text: formatMessage('tooDeep', { field: 'body', max: maxDepth }) }])
    }
  }
}
