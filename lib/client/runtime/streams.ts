import type { Converter } from './converters.js'
import { type BodyReader, parseJson } from './readers.js'
import { describeError } from './results.js'

/** The lines of a body, as they arrive. Leaving the loop closes the connection. */
async function* linesOf(response: Response): AsyncGenerator<string, void> {
  if (!response.body) return
  const reader = response.body.getReader()
  const decoder = new TextDecoder()
  let unfinished = ''
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = decoder.decode(chunk.value, { stream: true }).split('\n')
      lines[0] = unfinished + lines[0]
      unfinished = lines.pop() ?? ''
      for (const line of lines) yield line.endsWith('\r') ? line.slice(0, -1) : line
    }
    if (unfinished) yield unfinished
  } finally {
    // Cancelling a stream that has failed would give its error a second time.
    await reader.cancel().catch(() => {})
  }
}

export function readJsonLines(converter?: Converter): BodyReader {
  async function* items(response: Response): AsyncGenerator<unknown, void> {
    for await (const line of linesOf(response)) {
      if (line !== '') yield parseJson(line, converter)
    }
  }
  return {
    takes: (mediaType) => /^application\/(x-)?(jsonl|ndjson|jsonlines)$/.test(mediaType),
    read: async (response) => items(response),
  }
}

/** The data of each server-sent event. An `error` event is thrown, with its data as the error's `body`. */
async function* eventsOf(response: Response): AsyncGenerator<string, void> {
  let data: string[] = []
  let isError = false
  for await (const line of linesOf(response)) {
    if (line.startsWith('data:')) data.push(line.replace(/^data: ?/, ''))
    if (/^event: ?error$/.test(line)) isError = true
    if (line !== '') continue
    if (isError) throw streamError(data.join('\n'))
    if (data.length > 0) yield data.join('\n')
    data = []
  }
  if (isError || data.length > 0) throw new Error('The stream ended in the middle of an event.')
}

function streamError(text: string): Error {
  const error = new Error(`The stream failed. ${describeError(text)}`)
  try {
    return Object.assign(error, { body: JSON.parse(text) as unknown })
  } catch {
    return Object.assign(error, { body: text })
  }
}

export function readTextEvents(): BodyReader {
  return {
    takes: (mediaType) => mediaType === 'text/event-stream',
    read: async (response) => eventsOf(response),
  }
}

export function readJsonEvents(converter?: Converter): BodyReader {
  async function* items(response: Response): AsyncGenerator<unknown, void> {
    for await (const text of eventsOf(response)) yield parseJson(text, converter)
  }
  return {
    takes: (mediaType) => mediaType === 'text/event-stream',
    read: async (response) => items(response),
  }
}
