import t from 'tap'
import { roundTrips } from './columns/edges.js'
import { columns } from './columns/sqlite.js'
import { openSqlite } from './databases/sqlite.js'

t.test('every column type goes through an action on libSQL', async (t) =>
  roundTrips(t, await openSqlite(':memory:'), columns),
)
