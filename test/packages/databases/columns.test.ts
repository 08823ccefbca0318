import t from 'tap'
import { roundTrips } from '../../model/columns/edges.js'
import * as mysql from '../../model/columns/mysql.js'
import * as postgres from '../../model/columns/postgres.js'
import { openMysql } from './open-mysql.js'
import { openPostgres } from './open-postgres.js'

t.setTimeout(360_000)
process.env.TZ = 'Pacific/Pago_Pago'

t.test('every column type goes through an action on pg', async (t) =>
  roundTrips(t, await openPostgres('pool'), postgres.columns),
)
t.test('and on postgres.js', async (t) => roundTrips(t, await openPostgres('postgres.js'), postgres.columns))
t.test('and on mysql2', async (t) => roundTrips(t, await openMysql('pool'), mysql.columns))
