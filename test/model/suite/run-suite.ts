import { useDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import type { TestDatabase } from '../databases/test-database.js'
import { changes } from './changes.js'
import { columnTypes } from './column-types.js'
import { concurrency } from './concurrency.js'
import { constraints } from './constraints.js'
import { createContext } from './context.js'
import { events } from './events.js'
import { finders } from './finders.js'
import { locking } from './locking.js'
import { lostConnection } from './lost-connection.js'
import { properties } from './properties.js'
import { queryMistakes } from './query-mistakes.js'
import { redaction } from './redaction.js'
import { replicas } from './replicas.js'
import { sharedConnection } from './shared-connection.js'
import { transactions } from './transactions.js'
import { uniqueness } from './uniqueness.js'
import { validation } from './validation.js'
import { withDrizzle } from './with-drizzle.js'
import { writes } from './writes.js'

const GROUPS = {
  finders,
  queryMistakes,
  properties,
  writes,
  validation,
  constraints,
  events,
  changes,
  uniqueness,
  transactions,
  concurrency,
  locking,
  sharedConnection,
  withDrizzle,
  replicas,
  redaction,
  lostConnection,
  columnTypes,
}

// Far from UTC, so that a date which passes through local time changes its day.
process.env.TZ = 'Pacific/Pago_Pago'

export function runSuite(database: TestDatabase): void {
  const context = createContext(database)
  t.setTimeout(600_000)
  t.teardown(() => database.close())
  for (const [title, group] of Object.entries(GROUPS)) {
    t.test(title, { timeout: 120_000 }, async (t) => {
      t.beforeEach(async () => {
        useDatabase(database.db)
        for (const table of ['parts', 'robots', 'owners', 'samples'])
          await database.run(`delete from ${table}`)
      })
      group(t, context)
    })
  }
}
