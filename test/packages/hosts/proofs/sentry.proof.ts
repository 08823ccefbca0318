import * as Sentry from '@sentry/node'
import t from 'tap'
import { captureLog } from '../harness/capture-log.js'
import { send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { envelopes, remoteHosts } from './start-sentry.js'

export class AlarmController {
  ringAction() {
    throw new Error('The alarm has rung')
  }
}

async function sentSoFar(): Promise<string> {
  await Sentry.flush()
  return envelopes.splice(0).join('\n')
}

t.test('the tests have been watched by Sentry', async (t) => {
  t.ok((await sentSoFar()).includes('auto.http.fastify'))
  const app = await startApp(t, { controllers: [AlarmController] }, { server: captureLog().server })
  await send(app, 'POST /alarms/ring')
  const sent = await sentSoFar()
  t.match(sent, '"value":"The alarm has rung"', 'it gets the error of an action')
  t.match(
    sent,
    /"hook\.callback\.name":(?:\{"value":)?"AlarmController\.ringAction"/,
    "and a span with the action's name",
  )
  t.strictSame(remoteHosts, [], 'and nothing has left this machine')
})
