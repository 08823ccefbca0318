import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { send } from '../../harness/send.js'
import { GeneratedController } from './fixtures/generated.js'

t.test('a part of a schema whose keys are computed keeps its rules', (t) =>
  bothWays(t, { controllers: [GeneratedController] }, async (t, app, warnings) => {
    for (const path of Object.keys(app.openapi().paths)) {
      const statusOf = async (home: string) => (await send(app, `POST ${path}`, { home })).statusCode
      t.strictSame([await statusOf('nope'), (await statusOf('kim@example.com')) < 300], [422, true], path)
    }
    t.equal(Object.keys(app.openapi().paths).length, 6)
    t.strictSame(warnings, [])
  }),
)
