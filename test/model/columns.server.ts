import t from 'tap'
import { roundTrips } from './columns/edges.js'
import * as mysql from './columns/mysql.js'
import * as postgres from './columns/postgres.js'
import { openMysql } from './databases/mysql.js'
import { openPostgres } from './databases/postgres.js'

t.setTimeout(360_000)
process.env.TZ = 'Pacific/Pago_Pago'

t.test('every column type goes through an action on pg', async (t) =>
  roundTrips(t, await openPostgres('pool'), postgres.columns),
)
t.test('and on postgres.js', async (t) => roundTrips(t, await openPostgres('postgres.js'), postgres.columns))
t.test('and on mysql2', async (t) => roundTrips(t, await openMysql('pool'), mysql.columns))
