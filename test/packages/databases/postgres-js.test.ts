import { openPostgres } from './open-postgres.js'
import { runSuite } from '../../model/suite/run-suite.js'

runSuite(await openPostgres('postgres.js'))
