import { ApiDocument } from './api-document.js'
import { readSavedText } from './read-saved-text.js'
import { UnreadableFile } from './unreadable-file.js'

/** Reads a document in JSON or YAML. Messages call it `name`. */
export async function readDocument(file: string, name = file): Promise<ApiDocument> {
  const text = readSavedText(file)
  if (text.trim() === '') throw new UnreadableFile(`${name} is empty.`)
  // The name may tell nothing, as in `diff <(git show main:openapi.json) …`.
  const looksLikeJson = text.trimStart().startsWith('{') && !/\.ya?ml$/i.test(file)
  const isJson = /\.json$/i.test(file) || looksLikeJson
  const content = isJson ? parseJson(text, name) : await parseYaml(text, name)
  return new ApiDocument(content, name)
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const lineAt = (position: string): number => text.slice(0, Number(position)).split('\n').length
    const { message } = error as Error
    const cause = message.replace(/ in JSON at position (\d+).*/, (_, at) => ` at line ${lineAt(at)}`)
    throw new UnreadableFile(`${name} is not valid JSON: ${cause.replace(/\s+/g, ' ')}`)
  }
}

/** The `yaml` package, which `export` writes with, takes over three times as long to read a large document. */
async function parseYaml(text: string, name: string): Promise<unknown> {
  const { CORE_SCHEMA, load, mergeTag } = await import('js-yaml')
  try {
    const content = load(text, {
      schema: CORE_SCHEMA.withTags(mergeTag),
      maxDepth: 1000,
      maxTotalMergeKeys: 1_000_000,
    })
    // This writes out aliases, and refuses one that holds itself.
    return JSON.parse(JSON.stringify(content))
  } catch (error) {
    const [firstLine = ''] = (error as Error).message.split('\n')
    const cause = firstLine.replace(/\((\d+):(\d+)\)$/, 'at line $1, column $2')
    throw new UnreadableFile(`${name} is not valid YAML: ${cause}`)
  }
}
