import { openSqlite } from './databases/sqlite.js'
import { runSuite } from './suite/run-suite.js'

// In memory, all statements and transactions share one connection.
runSuite(await openSqlite(':memory:'))
