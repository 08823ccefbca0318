import type { JsonObject } from '../../diff/document/json.js'

/** The text of the docblock for a schema, a parameter or an operation. `notes` are further paragraphs. */
export function docsOf(described: JsonObject, ...notes: string[]): string {
  const paragraphs = [described.summary, described.description, ...notes]
  const tags = [
    ...(described.default === undefined ? [] : [`@default ${JSON.stringify(described.default)}`]),
    ...(described.deprecated === true ? ['@deprecated'] : []),
  ]
  return [...paragraphs, tags.join('\n')]
    .filter((text) => typeof text === 'string' && text.trim())
    .join('\n\n')
}
