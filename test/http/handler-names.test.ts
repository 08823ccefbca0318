import type { RouteOptions } from 'fastify'
import t from 'tap'
import { captureLog } from '../harness/capture-log.js'
import { doesNotApply } from '../harness/host.js'
import { send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { openPlace } from './fixtures/places.js'

export class UserController {
  /** It never runs, so it is not what puts this name into the stack. */
  getAction(_id: string) {}
}

function createController(): never {
  throw new Error('Lost')
}

t.test('a handler is named after its action', async (t) => {
  for (const database of [undefined, await openPlace('fixed')]) {
    const log = captureLog()
    const routes: RouteOptions[] = []
    const app = await startApp(
      t,
      { controllers: [UserController], docs: false, database, createController },
      {
        server: log.server,
        before: (app) => void app.addHook('onRoute', (route) => void routes.push(route)),
      },
    )
    await send(app, 'GET /users/1')
    t.match(log.lines('error'), [/at (?:Object\.)?UserController\.getAction /], 'in a stack')
    const wrapped = 'a tracer puts its own function in the place of the handler'
    if (doesNotApply(t, { otel: wrapped, sentry: wrapped })) continue
    t.equal(routes[0]!.handler.name, 'UserController.getAction')
  }
})
