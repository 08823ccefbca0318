import { readFileSync } from 'node:fs'
import t from 'tap'
import { answerOf, send } from '../harness/send.js'
import { startApp, startUpError } from '../harness/start-app.js'
import * as mistakes from './fixtures/mistakes.js'

const lines = readFileSync(new URL('./fixtures/mistakes.ts', import.meta.url), 'utf8').split('\n')
const lineOf = (member: string) => lines.findIndex((line) => new RegExp(`\\b${member}\\b`).test(line)) + 1

const cases: [title: string, controller: unknown, code: string, member: string, mentions?: string][] = [
  ['an unresolved body type', mistakes.UnresolvedBodyController, 'UNRESOLVED_TYPE', 'lostBody', 'Missing'],
  [
    'an unresolved type deep in a body',
    mistakes.UnresolvedFieldController,
    'UNRESOLVED_TYPE',
    'lostField',
    'Missing',
  ],
  [
    'an unresolved return type',
    mistakes.UnresolvedResultController,
    'UNRESOLVED_TYPE',
    'lostResultAction',
    'Missing',
  ],
  ['a parameter without a type', mistakes.ImplicitAnyController, 'IMPLICIT_ANY', 'untyped'],
  ['a field without a type', mistakes.ImplicitAnyFieldController, 'IMPLICIT_ANY', 'untypedField'],
  ['a Map in a body', mistakes.MapController, 'NO_JSON_FORM', 'lookup', 'Map'],
  ['a symbol in a response', mistakes.SymbolController, 'NO_JSON_FORM', 'marker', 'symbol'],
  ['a function as a parameter', mistakes.CallbackController, 'NO_JSON_FORM', 'onDone'],
  ['@Min on text', mistakes.MinOnTextController, 'INVALID_RULE', 'nickname'],
  ['@Email on numbers', mistakes.EmailOnNumbersController, 'INVALID_RULE', 'amounts'],
  ['@Count on text', mistakes.CountOnTextController, 'INVALID_RULE', 'headline'],
  ['a keyword tag with a bad value', mistakes.BadTagController, 'INVALID_RULE', 'slogan', 'minLength'],
  [
    'two literals that a value cannot tell apart',
    mistakes.AmbiguousController,
    'AMBIGUOUS_RESPONSE',
    'profileAction',
  ],
  [
    'a class and its subclass as one answer',
    mistakes.SubtypeController,
    'AMBIGUOUS_RESPONSE',
    'accountAction',
  ],
  ['two bodies', mistakes.TwoBodiesController, 'INVALID_ACTION', 'mergeAction'],
]

for (const [title, controller, code, member, mentions = member] of cases) {
  t.test(`${title} stops start-up with file, line and member`, async (t) => {
    const error = await startUpError(t, { controllers: [controller] })
    t.equal(error.code, `FST_PHALCON_${code}`)
    t.match(error.message, new RegExp(`mistakes\\.ts:${lineOf(member)}\\b`))
    t.match(error.message, member)
    t.match(error.message, mentions)
  })
}

t.test('JSON sent through reply stops start-up, and asks for @ApiResponse', async (t) => {
  const { code, message } = await startUpError(t, { controllers: [mistakes.ReplyController] })
  t.equal(code, 'FST_PHALCON_INVALID_ACTION')
  for (const part of [/mistakes\.ts:\d+/, 'rawAction', '@ApiResponse']) t.match(message, part)
})

t.test('a type error that no route depends on is no obstacle', async (t) => {
  const app = await startApp(t, { controllers: [mistakes.BystanderController] })
  t.strictSame(answerOf(await send(app, 'GET /bystanders')), [200, [1]])
})

t.test('a class that has no source stops start-up, and is named', async (t) => {
  const GhostController = new Function('return class GhostController { listAction() {} }')()
  const { code, message } = await startUpError(t, { controllers: [GhostController] })
  t.equal(code, 'FST_PHALCON_SOURCE_NOT_FOUND')
  t.match(message, 'GhostController')
})

t.test('a tsconfig that does not exist stops start-up, and is named', async (t) => {
  const { code, message } = await startUpError(t, {
    controllers: [mistakes.BystanderController],
    tsconfig: 'no-such.json',
  })
  t.match(code, /^FST_PHALCON_INVALID_(TSCONFIG|OPTION)$/)
  t.match(message, 'no-such.json')
})
