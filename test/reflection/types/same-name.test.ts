import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { errorsOf, send } from '../../harness/send.js'
import { FirstController } from './fixtures/same-name/first.js'
import { InferredController } from './fixtures/same-name/inferred.js'
import { InlineController } from './fixtures/same-name/inline-imports.js'
import { LeadingController } from './fixtures/same-name/leading.js'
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

t.test("a type parameter of a file's first statement is not the file's type of that name", (t) =>
  bothWays(t, { controllers: [LeadingController] }, async (t, app) => {
    const errors = async (route: string) => errorsOf(await send(app, route, { code: 'abcdef' }))
    t.match(await errors('POST /leadings'), [/at most 5 /])
    t.match(await errors('PUT /leadings/1'), [/at most 3 /])
  }),
)

t.test('a name that `infer` declares is not the type of that name beside it', (t) =>
  bothWays(t, { controllers: [InferredController] }, async (t, app) => {
    for (const path of ['/pair', '/turned', '/branches']) {
      const errors = async (body) => errorsOf(await send(app, `POST /inferreds${path}`, body))
      t.match(await errors({ own: 'abcd', item: 'abcde' }), [/^own .* at most 3 /], path)
      t.match(await errors({ own: 'abc', item: 'abcdef' }), [/^item .* at most 5 /], path)
    }
  }),
)

t.test('inline imports of one name from two modules keep their own rules', (t) =>
  bothWays(t, { controllers: [InlineController] }, async (t, app) => {
    const errors = async (body) => errorsOf(await send(app, 'POST /inlines', body))
    t.match(await errors({ short: 'abcd', long: 'abcde' }), [/^short .* at most 3 /])
    t.match(await errors({ short: 'abc', long: 'abcdef' }), [/^long .* at most 5 /])
  }),
)
