import type { CallExpression, Expression } from 'typescript/ast'
import { type Type, TypeFlags } from 'typescript/sync'
import type { Answer } from '../../../manifest/answer-node.js'
import { withoutHeader } from '../../../manifest/header-node.js'
import { readStatuses } from '../../checker/read-statuses.js'
import { advance, isOpen, answerHeadersOf, type ReplyState } from './reply-state.js'
import type { ReplyPart, ReplyScope } from './reply-scope.js'
import { setHeader, setHeaders, setType, textsOf, withHeader } from './set-headers.js'

/** What a method of the reply can tell the trace that met it. */
export interface ReplyCall {
  node: CallExpression
  scope: ReplyScope
  answer(...answers: Answer[]): void
  /** The answers for a payload of `reply.send`, without their status. */
  payloadAnswers(payload: Expression, state: ReplyState): Answer[]
  /** The method answers some time after its call. */
  sendsLater(): void
  computesStatus(): void
}

type ReplyMethod = (state: ReplyState, call: ReplyCall) => ReplyState

function argument({ node, scope }: ReplyCall, index: number): Type | undefined {
  const given = node.arguments[index]
  return given && scope.typeOf(given)
}

function answerWith(state: ReplyState, call: ReplyCall, answers: Answer[]): ReplyState {
  for (const answer of isOpen(state) ? answers : []) {
    const hasOwnStatus = 'status' in answer || !/^(?:sent|binary|void|undeclared)$/.test(answer.kind)
    if (hasOwnStatus) call.answer(answer)
    else call.answer(...state.statuses.map((status) => ({ ...answer, ...(status && { status }) })))
  }
  return advance(state, 'sent')
}

function setStatus(state: ReplyState, call: ReplyCall, index = 0): ReplyState {
  const given = argument(call, index)
  const statuses = given && readStatuses(given)
  if (given && !statuses) call.computesStatus()
  return statuses ? { ...state, statuses } : state
}

const header: ReplyMethod = (state, call) => {
  const [name, value] = [argument(call, 0), argument(call, 1)]
  const names = (name && textsOf(name)) ?? []
  return value ? names.reduce((each, text) => setHeader(each, text, value, names.length === 1), state) : state
}

const headers: ReplyMethod = (state, call) => {
  const given = argument(call, call.node.arguments.length - 1)
  return given ? setHeaders(call.scope, state, given) : state
}

const removeHeader: ReplyMethod = (state, call) => {
  const name = argument(call, 0)
  const names = (name && textsOf(name)) ?? []
  return { ...state, headers: names.reduce(withoutHeader, state.headers) }
}

const cookie: ReplyMethod = (state) => withHeader(state, { name: 'Set-Cookie', type: 'string', always: true })

const send: ReplyMethod = (state, call) => {
  const [payload] = call.node.arguments
  const isEmpty = !payload || call.scope.typeOf(payload).flags & TypeFlags.Undefined
  return answerWith(
    state,
    call,
    isEmpty ? [{ kind: 'void', ...answerHeadersOf(state) }] : call.payloadAnswers(payload, state),
  )
}

const redirect: ReplyMethod = (state, call) => {
  const located = withHeader(setStatus(state, call, 1), { name: 'Location', type: 'string', always: true })
  const statuses = located.statuses.map((status) => status ?? 302)
  return answerWith({ ...located, statuses }, call, [{ kind: 'void', ...answerHeadersOf(located) }])
}

/** Bytes of the type that was set, or else of this one. */
function bytes(state: ReplyState, fallback: string): Answer {
  const types = [...new Set(state.types.map((type) => type ?? fallback))]
  return { kind: 'binary', ...answerHeadersOf({ ...state, types }) }
}

const later =
  (answers: (state: ReplyState) => Answer[]): ReplyMethod =>
  (state, call) => {
    call.sendsLater()
    return answerWith(state, call, answers(state))
  }

const appNotFound: Answer = { kind: 'foreign', status: 404 }

/** @fastify/static also answers ranges and conditional requests, and calls the app's 404 for a missing file. */
const file = later((state) => {
  const content = bytes({ ...state, types: [undefined] }, '*/*')
  return [content, { ...content, status: 206 } as Answer, { kind: 'void', status: 304 }, appNotFound]
})

/** Node's response is written without the headers that Fastify holds. */
export const writeRaw: ReplyMethod = (state, call) => {
  const unsure = state.headers.map(({ name, type }) => ({ name, type }))
  return answerWith(state, call, [bytes({ ...state, headers: unsure }, '*/*')])
}

const events: ReplyMethod = (state, call) =>
  answerWith(state, call, [bytes({ ...state, types: [undefined] }, 'text/event-stream')])

/** What each method of Fastify and its official plugins does to the answer. */
export const replyMethods: Record<ReplyPart, Record<string, ReplyMethod>> = {
  reply: {
    code: setStatus,
    status: setStatus,
    type: (state, call) => (call.node.arguments[0] ? setType(state, argument(call, 0)!) : state),
    header,
    headers,
    removeHeader,
    setCookie: cookie,
    cookie,
    clearCookie: cookie,
    send,
    redirect,
    hijack: (state) => advance(state, 'unknown'),
    callNotFound: later(() => [appNotFound]),
    sendFile: file,
    download: file,
    compress: later((state) => [bytes(state, '*/*')]),
    view: later((state) => [bytes(state, 'text/html')]),
    from: later(() => [{ kind: 'foreign' }]),
  },
  raw: {
    setHeader: header,
    writeHead: (state, call) => writeRaw(headers(setStatus(state, call), call), call),
    flushHeaders: writeRaw,
    write: writeRaw,
    end: (state, call) => (call.node.arguments.length > 0 ? writeRaw(state, call) : send(state, call)),
  },
  sse: { send: events, stream: events, keepAlive: events, sendHeaders: events },
}

/** The other methods of these packages either send at once, which is seen at run time, or do not answer. */
export const neverLater =
  /\/node_modules\/(?:fastify|@fastify\/(?:cookie|csrf-protection|jwt|sensible|flash|helmet|caching|view|accepts))\//
