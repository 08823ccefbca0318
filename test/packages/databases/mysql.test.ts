import { openMysql } from './open-mysql.js'
import { runSuite } from '../../model/suite/run-suite.js'

runSuite(await openMysql('pool'))
