const MAX_DEPTH = 1000

function isTooDeep(text: string): boolean {
  let depth = 0
  let inString = false
  for (let index = 0; index < text.length && depth <= MAX_DEPTH; index++) {
    const character = text[index]
    if (character === '\\') index++
    else if (character === '"') inString = !inString
    else if (inString) continue
    else if (character === '[' || character === '{') depth++
    else if (character === ']' || character === '}') depth--
  }
  return depth > MAX_DEPTH
}

/** Whether text is a JSON object or array. */
export function isJsonDocument(text: string): boolean {
  try {
    // The parser needs a second for each megabyte of opening brackets.
    return /^\s*[[{]/.test(text) && !isTooDeep(text) && Boolean(JSON.parse(text))
  } catch {
    return false
  }
}
