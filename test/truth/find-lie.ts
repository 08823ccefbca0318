import type { LightMyRequestResponse } from 'fastify'
import type { Json } from '../harness/document.js'
import type { Knowledge } from './assert-truthful.js'
import type { Trial } from './generate-request.js'
import type { Judge } from './judge.js'

/** Text that its format admits, and that the server refuses on purpose. */
const narrowedFormats = [
  // A quoted name, an address literal, a domain without a dot
  { message: /must be a valid email address$/, text: /"@|@\[|@[^."]*"/ },
  // A leap second, which no Date holds, and a moment whose year in UTC has no four digits
  { message: /must be a valid date-time$/, text: /:59:60|9999-12-31|0000-01-01/ },
]

const builtInMessages = ({ errors }: Json): string[] => errors.map((error: Json) => error.detail ?? error)

/** How an answer departs from its operation's documented responses, if it does. A `default` response excuses nothing. */
export async function findLieInAnswer(judge: Judge, operation: Json, response: LightMyRequestResponse) {
  const { statusCode, headers, body } = response
  const documented = operation.responses[statusCode]
  if (statusCode >= 500 || !documented) return 'the status is not documented'
  if (body === '') return documented.content && 'the documented body is missing'
  const mediaType = String(headers['content-type']).split(';')[0]!
  const schema = documented.content?.[mediaType]?.schema
  if (!schema) return `${mediaType} is not documented`
  if (mediaType.endsWith('json') && !(await judge(schema, response.json())))
    return 'the answer breaks its schema'
}

/** How the server's verdict on a request departs from the document's, if it does. */
export function findLieInVerdict(
  trial: Trial,
  response: LightMyRequestResponse,
  { beyondSchema = [], messagesOf = builtInMessages }: Knowledge,
) {
  const { statusCode } = response
  if (!trial.isPathValid) return statusCode === 404 ? undefined : 'a bad path is no 404'
  if (!trial.isInputValid)
    return statusCode === 422 ? undefined : 'the document refuses what the server takes'
  if (statusCode !== 422) return undefined
  const errors = messagesOf(response.json())
  const sent = `${decodeURIComponent(String(trial.request.url))} ${trial.request.payload}`
  const narrowed = narrowedFormats.filter(({ text }) => text.test(sent)).map(({ message }) => message)
  const excuses = [...beyondSchema, ...narrowed]
  const isExcused = errors.length > 0 && errors.every((error) => excuses.some((rule) => rule.test(error)))
  return isExcused ? undefined : 'the server refuses what the document takes'
}
