import { openBetterSqlite } from './databases/sqlite.js'
import { runSuite } from './suite/run-suite.js'

runSuite(await openBetterSqlite())
