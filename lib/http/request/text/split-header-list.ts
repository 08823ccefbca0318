/**
 * The items of a header's list, as RFC 9110 reads it: `"a,b", W/"c"` has two, and each keeps its quotes. A link's
 * `<https://a.example/?ids=1,2>` is not split either. Empty items are dropped. In an entity tag, unlike in other quoted text, a backslash escapes nothing.
 */
export function splitHeaderList(text: string, { hasEscapes = true, separator = ',' } = {}): string[] {
  const items = splitOutsideQuotes(text, separator, hasEscapes) ?? text.split(separator)
  return items.map((item) => item.trim()).filter(Boolean)
}

/** Nothing if a quote is never closed, as in `5", 6`. It is then a character like any other. */
function splitOutsideQuotes(text: string, separator: string, hasEscapes: boolean): string[] | undefined {
  const items: string[] = []
  let start = 0
  let isQuoted = false
  for (let index = 0; index < text.length; index++) {
    const character = text[index]
    if (character === '"') isQuoted = !isQuoted
    else if (isQuoted && hasEscapes && character === '\\') index++
    else if (!isQuoted && character === '<') index = endOfLink(text, index)
    else if (!isQuoted && character === separator) {
      items.push(text.slice(start, index))
      start = index + 1
    }
  }
  return isQuoted ? undefined : [...items, text.slice(start)]
}

/** A `<` that starts no link, as in `a<b, c`, is a character like any other. */
function endOfLink(text: string, start: number): number {
  const link = /<[^\s<>"]*>/y
  link.lastIndex = start
  return link.test(text) ? link.lastIndex - 1 : start
}
