import { FastifyOtelInstrumentation } from '@fastify/otel'
import rateLimit from '@fastify/rate-limit'
import { ApiSecurity } from 'fastify-phalcon-openapi'
import t from 'tap'
import { send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { openPlace } from '../http/fixtures/places.js'
import { exporter, instrumentation } from './start-otel.js'

export class VaultController {
  @ApiSecurity('key') openAction() {}
}

const options = {
  controllers: [VaultController],
  security: { key: { type: 'apiKey', in: 'header', name: 'key' } },
  authenticate: { key: ({ headers }: any) => headers.key === 'right' },
}
const spansNamed = (name: string) => exporter.getFinishedSpans().filter((span) => span.name === name)

t.test('the tests have been traced by @fastify/otel', async (t) => {
  t.ok(spansNamed('request').length > 0)

  await t.test("a span has its action's name, and continues the caller's trace", async (t) => {
    const app = await startApp(t, { ...options, database: await openPlace('tenant') })
    const traceId = '4bf92f3577b34da6a3ce929d0e0e4736'
    await send(app, 'POST /vaults/open', undefined, {
      key: 'right',
      traceparent: `00-${traceId}-00f067aa0ba902b7-01`,
    })
    const spans = spansNamed('handler - VaultController.openAction')
    t.strictSame(
      spans.map((span) => span.spanContext().traceId),
      [traceId],
    )
  })

  await t.test('refused requests are limited, also where it is registered after the limiter', async (t) => {
    instrumentation.disable()
    const app = await startApp(t, options, {
      async before(app) {
        await app.register(rateLimit, { max: 2 })
        await app.register(new FastifyOtelInstrumentation().plugin())
      },
    })
    const statuses = []
    for (const key of ['right', 'a', 'b', 'right'])
      statuses.push((await send(app, 'POST /vaults/open', undefined, { key })).statusCode)
    t.strictSame(statuses, [200, 401, 429, 429])
    t.equal(spansNamed('handler - VaultController.openAction').length, 2)
  })
})
