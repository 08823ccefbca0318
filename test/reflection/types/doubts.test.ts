import { readFileSync } from 'node:fs'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import type { Json } from '../../harness/document.js'
import { startUpError } from '../../harness/start-app.js'
import { summaries } from './check-rows.js'
import { DoubtController, Money, SealedController } from './fixtures/doubts.js'

const lines = readFileSync(new URL('./fixtures/doubts.ts', import.meta.url), 'utf8').split('\n')

const scalars = [[Money, (text: string) => new Money(text)]]

const expected = [
  'EMPTY_TYPE Doubtful.anything',
  'EMPTY_TYPE Doubtful.sealed',
  'EMPTY_TYPE SealedController.listAction()',
  'INEXACT_TYPE Doubtful.counted',
  'INEXACT_TYPE Doubtful.huge',
  'INEXACT_TYPE Doubtful.login',
  'INEXACT_TYPE Doubtful.maps',
  'INEXACT_TYPE Doubtful.narrowed.lookup',
  'INEXACT_TYPE Doubtful.registry',
  'INEXACT_TYPE Doubtful.split',
  'INEXACT_TYPE PartialIndexed.lookup',
  'UNREAD_RULE Doubtful.code',
  'UNREAD_RULE Doubtful.mixed',
  'UNREAD_RULE Doubtful.queried',
  'UNREAD_RULE Doubtful.renamed',
  'UNREAD_RULE Doubtful.returned',
  'UNREAD_RULE Doubtful.taken',
  'UNREAD_RULE Private',
  ...['broken.a', 'frozen', 'misspelled', 'shortened', 'unfitting', 'unlisted', 'unsupported'].map(
    (name) => `UNREAD_TAG Doubtful.${name}`,
  ),
]

t.test('what cannot be read exactly is reported, and nothing else', (t) =>
  bothWays(t, { controllers: [DoubtController, SealedController], scalars }, (t, app, warnings) => {
    t.strictSame(summaries(warnings), expected)
    const line = lines.findIndex((each) => each.includes('misspelled')) + 1
    t.match(
      warnings.find(({ text }) => text.includes('misspelled'))!.text,
      `doubts.ts:${line} Doubtful.misspelled: the tag @maxLenght 5 cannot be read, so it is ignored. Write @maxLength.`,
    )
    t.hasStrict((app.openapi() as Json).components.schemas.SureInput.properties, {
      list: { examples: [['a b', 'c', 'd']] },
      quoted: { examples: ['Not Found'] },
      bare: { examples: ["it's: fine, }"] },
      object: { examples: [{ name: "O'Hara", size: 1 }] },
      choice: { enum: ['a', 'b'] },
    })
  }),
)

t.test('strict makes a warning an error', async (t) => {
  const { code, message } = await startUpError(t, { controllers: [SealedController], strict: true })
  t.equal(code, 'FST_PHALCON_EMPTY_TYPE')
  t.match(message, /doubts\.ts:\d+ .*Sealed has no public fields.*@ReadOnly/)
})
