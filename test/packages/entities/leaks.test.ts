import t from 'tap'
import { huntLeaks } from '../../codec/output/leaks/hunt-leaks.js'
import { ownHolders } from '../../codec/output/leaks/own-holders.js'

const module = new URL('fixtures/orm-holders.js', import.meta.url)
const names = ['byTypeOrm', 'byMikroOrm', 'byExclude', 'byExpose', 'byInstanceToPlain']
const holders = [
  ...ownHolders,
  ...names.map((name) => ({ module, name })),
  { module, name: 'bySequelize', hasInternals: true },
]

t.test("an ORM's secret stays out of answers and the document, however its entity is wrapped", (t) =>
  huntLeaks(t, holders, new URL('tsconfig.json', import.meta.url), 500),
)
