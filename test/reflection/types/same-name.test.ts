import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { errorsOf, send } from '../../harness/send.js'
import { FirstController } from './fixtures/same-name/first.js'
import { RenamedController } from './fixtures/same-name/renamed.js'
import { ShadowedController } from './fixtures/same-name/shadowed.js'

const controllers = [FirstController, RenamedController, ShadowedController]

t.test('one name keeps its own meaning in each file of a folder', (t) =>
  bothWays(t, { controllers }, async (t, app) => {
    const errors = async (path: string) => errorsOf(await send(app, `POST ${path}`, { code: 'abcdef' }))
    t.match(await errors('/firsts'), [/at most 3 /])
    t.match(await errors('/renameds'), [/at most 5 /])
    t.match(await errors('/shadoweds'), [/at most 5 /])
  }),
)
