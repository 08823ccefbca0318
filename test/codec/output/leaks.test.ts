import t from 'tap'
import { huntLeaks } from './leaks/hunt-leaks.js'
import { ownHolders } from './leaks/own-holders.js'

t.test('a secret stays out of answers and the document, however its holder is wrapped', (t) =>
  huntLeaks(t, ownHolders, new URL('../../../tsconfig.json', import.meta.url), 120),
)
