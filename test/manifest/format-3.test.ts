import t, { type Test } from 'tap'
import { startWatched } from '../harness/both-ways.js'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { frozenApp } from './frozen.js'

const { stored, exports, module } = await frozenApp(t, 3, 'members')
const { Events, Member, options } = exports
const kim = { name: 'Kim', rights: 1 }

async function assertServes(t: Test, more: object): Promise<void> {
  const { app, warnings } = await startWatched(t, { ...options, ...more })
  const codes = new Set(warnings.map(({ code }) => code))
  t.strictSame([...codes].sort(), ['FST_PHALCON_BROKEN_TYPE', 'FST_PHALCON_INFERRED_ANY'])

  t.strictSame(answerOf(await send(app, 'POST /members', { rights: 3 })), [201, { ...kim, rights: 3 }])
  t.equal((await send(app, 'POST /members', { rights: 4 })).statusCode, 422)
  t.strictSame((await send(app, 'GET /members/lost')).json(), { instance: kim, copy: kim })
  t.strictSame((await send(app, 'GET /members?sort[0][by]=name&sort[0][rank]=2')).json(), [
    { by: 'name', rank: 2 },
  ])
  t.strictSame(errorsOf(await send(app, 'POST /members/team', { name: 'A', parent: {} })), [
    'parent.name is required',
  ])
  t.ok(
    (await send(app, 'POST /members/rename', { nickname: 'K' })).statusCode >= 400,
    'a broken type takes nothing',
  )

  t.strictSame(JSON.parse(app.webhookBody(Events, 'member.joined', new Member())), kim)
  t.hasOwnProps(app.openapi().components!.schemas!, ['Team'])
  t.hasOwnProps(app.openapi().webhooks!, ['member.joined'])
}

t.test('a manifest file of format 3 opens', (t) => {
  t.equal(JSON.parse(stored).format, 3)
  return assertServes(t, {})
})
t.test('a manifest module of format 3 opens', (t) => assertServes(t, { manifest: module }))
