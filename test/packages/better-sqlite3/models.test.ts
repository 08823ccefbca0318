import { runSuite } from '../../model/suite/run-suite.js'
import { openBetterSqlite } from './open-better-sqlite.js'

runSuite(await openBetterSqlite())
