import t from 'tap'
import { startWatched } from '../../harness/both-ways.js'
import { checkRows, summaries } from './check-rows.js'
import { PartController } from './fixtures/texts-and-records.js'

t.test('templates and index signatures are read as the compiler reads them, or reported', async (t) => {
  const { app, warnings } = await startWatched(t, { controllers: [PartController] })
  await checkRows(t, app, 'POST /parts/echo', [
    ['width', ['1px', '.5px', '+1px', '5.px', '-1.5e3px'], ['px', '.px', '+-1px']],
    ['big', ['0n', '-10n'], ['01n', '1.5n', '+1n']],
    ['byNumber', [{ '.5': 'a', '+1': 'b' }], [{ '.5': 1 }]],
    [
      'clash',
      [],
      [
        { id: 1, name: 'a' },
        { id: 'a', name: 'a' },
      ],
    ],
  ])
  t.strictSame(summaries(warnings), [
    'UNAPPLIED_INDEX Parts.objects',
    'UNAPPLIED_INDEX Parts.prefixed',
    'UNAPPLIED_INDEX Parts.wider',
  ])
})
