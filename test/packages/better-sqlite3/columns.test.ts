import t from 'tap'
import { roundTrips } from '../../model/columns/edges.js'
import { columns } from '../../model/columns/sqlite.js'
import { openBetterSqlite } from './open-better-sqlite.js'

t.test('every column type goes through an action', async (t) =>
  roundTrips(t, await openBetterSqlite(), columns),
)
