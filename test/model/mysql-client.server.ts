import { openMysql } from './databases/mysql.js'
import { runSuite } from './suite/run-suite.js'

runSuite(await openMysql('client'))
