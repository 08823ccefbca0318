import { openPostgres } from './databases/postgres.js'
import { runSuite } from './suite/run-suite.js'

runSuite(await openPostgres('postgres.js'))
