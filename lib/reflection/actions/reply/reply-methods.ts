import { type Type, TypeFlags } from 'typescript/sync'
import type { Answer } from '../../../manifest/answer-node.js'
import { withoutHeader } from '../../../manifest/header-node.js'
import { readStatuses } from '../../checker/read-statuses.js'
import type { ReplyCall, ReplyMethod } from './reply-call.js'
import type { ReplyPart } from './reply-scope.js'
import { advance, answerHeadersOf, isOpen, type ReplyState, withDefaultMediaType } from './reply-state.js'
import { constantTexts, setHeader, setHeaders, setMediaType, withHeader } from './set-headers.js'

/** What each method of Fastify and its official plugins does to the answer. */
export const replyMethods: Record<ReplyPart, Record<string, ReplyMethod>> = {
  reply: {
    code: setStatus,
    status: setStatus,
    type: setType,
    header: setOneHeader,
    headers: setManyHeaders,
    removeHeader,
    setCookie,
    cookie: setCookie,
    clearCookie: setCookie,
    send,
    redirect,
    hijack: (state) => advance(state, 'unknown'),
    callNotFound: sendingLater(() => [appNotFound]),
    sendFile: sendingLater(fileAnswers),
    download: sendingLater(fileAnswers),
    compress: sendingLater((state) => [bytesAnswer(state, '*/*')]),
    view: sendingLater((state) => [bytesAnswer(state, 'text/html')]),
    from: sendingLater(() => [{ kind: 'foreign' }]),
  },
  raw: {
    setHeader: setOneHeader,
    writeHead,
    flushHeaders: writeRaw,
    write: writeRaw,
    end: endRaw,
  },
  sse: { send: sendEvents, stream: sendEvents, keepAlive: sendEvents, sendHeaders: sendEvents },
}

/** What the app's own handler for unknown routes answers. */
const appNotFound: Answer = { kind: 'foreign', status: 404 }

/** The kinds of answer that go out under the reply's status. An error, for one, has its own. */
const kindsUnderReplyStatus = new Set<Answer['kind']>(['sent', 'binary', 'void', 'undeclared'])

function argumentType({ node, scope }: ReplyCall, index: number): Type | undefined {
  const argument = node.arguments[index]
  return argument && scope.typeOf(argument)
}

/** Records these answers, each once for every status that the reply may have. A reply is sent only once. */
function sendAnswers(state: ReplyState, call: ReplyCall, answers: Answer[]): ReplyState {
  if (isOpen(state)) {
    for (const answer of answers.flatMap((each) => withReplyStatuses(each, state))) call.addAnswer(answer)
  }
  return advance(state, 'sent')
}

function withReplyStatuses(answer: Answer, { statuses }: ReplyState): Answer[] {
  if ('status' in answer || !kindsUnderReplyStatus.has(answer.kind)) return [answer]
  return statuses.map((status) => (status ? { ...answer, status } : answer))
}

function setStatus(state: ReplyState, call: ReplyCall, argumentIndex = 0): ReplyState {
  const status = argumentType(call, argumentIndex)
  if (!status) return state
  const statuses = readStatuses(status)
  if (statuses) return { ...state, statuses }
  call.noteComputedStatus()
  return state
}

function setType(state: ReplyState, call: ReplyCall): ReplyState {
  const type = argumentType(call, 0)
  return type ? setMediaType(state, type) : state
}

/** The names that the first argument may be. A computed name is not documented. */
function headerNames(call: ReplyCall): string[] {
  const name = argumentType(call, 0)
  if (!name) return []
  return constantTexts(name) ?? []
}

function setOneHeader(state: ReplyState, call: ReplyCall): ReplyState {
  const names = headerNames(call)
  const value = argumentType(call, 1)
  if (!value) return state
  const isCertain = names.length === 1
  return names.reduce((before, name) => setHeader(before, name, value, isCertain), state)
}

/** The object is the last argument, both of `headers(object)` and of `writeHead(status, object)`. */
function setManyHeaders(state: ReplyState, call: ReplyCall): ReplyState {
  const headers = argumentType(call, call.node.arguments.length - 1)
  return headers ? setHeaders(call.scope, state, headers) : state
}

function removeHeader(state: ReplyState, call: ReplyCall): ReplyState {
  return { ...state, headers: headerNames(call).reduce(withoutHeader, state.headers) }
}

function setCookie(state: ReplyState): ReplyState {
  return withHeader(state, { name: 'Set-Cookie', type: 'string', always: true })
}

function send(state: ReplyState, call: ReplyCall): ReplyState {
  const [payload] = call.node.arguments
  const isEmpty = !payload || call.scope.typeOf(payload).flags & TypeFlags.Undefined
  const answers = isEmpty ? [emptyAnswer(state)] : call.readPayload(payload, state)
  return sendAnswers(state, call, answers)
}

/** `reply.redirect(url, status)`. Without that argument the status is the reply's, or else 302. */
function redirect(state: ReplyState, call: ReplyCall): ReplyState {
  const located = withHeader(setStatus(state, call, 1), { name: 'Location', type: 'string', always: true })
  const statuses = located.statuses.map((status) => status ?? 302)
  return sendAnswers({ ...located, statuses }, call, [emptyAnswer(located)])
}

function emptyAnswer(state: ReplyState): Answer {
  return { kind: 'void', ...answerHeadersOf(state) }
}

/** Bytes of the content type that was set, or else of this one. */
export function bytesAnswer(state: ReplyState, defaultMediaType: string): Answer & { kind: 'binary' } {
  return { kind: 'binary', ...answerHeadersOf(withDefaultMediaType(state, defaultMediaType)) }
}

function sendingLater(answersFor: (state: ReplyState) => Answer[]): ReplyMethod {
  return (state, call) => {
    call.noteLaterSend()
    return sendAnswers(state, call, answersFor(state))
  }
}

/** @fastify/static sets the type itself, also answers ranges and conditional requests, and may not find the file. */
function fileAnswers(state: ReplyState): Answer[] {
  const content = bytesAnswer({ ...state, mediaTypes: [undefined] }, '*/*')
  return [content, { ...content, status: 206 }, { kind: 'void', status: 304 }, appNotFound]
}

/** Writing to Node's response skips the headers that Fastify holds, so no header is sure to be sent. */
export function writeRaw(state: ReplyState, call: ReplyCall): ReplyState {
  const optionalHeaders = state.headers.map(({ name, type }) => ({ name, type }))
  return sendAnswers(state, call, [bytesAnswer({ ...state, headers: optionalHeaders }, '*/*')])
}

function writeHead(state: ReplyState, call: ReplyCall): ReplyState {
  const withStatus = setStatus(state, call)
  return writeRaw(setManyHeaders(withStatus, call), call)
}

function endRaw(state: ReplyState, call: ReplyCall): ReplyState {
  const hasBody = call.node.arguments.length > 0
  return hasBody ? writeRaw(state, call) : send(state, call)
}

function sendEvents(state: ReplyState, call: ReplyCall): ReplyState {
  return sendAnswers(state, call, [bytesAnswer({ ...state, mediaTypes: [undefined] }, 'text/event-stream')])
}
