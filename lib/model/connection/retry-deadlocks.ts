import { driverError } from './constraint-violation.js'

const ATTEMPTS = 10
const MYSQL_DEADLOCK = 1213

/**
 * MySQL ends some races for a unique value with a deadlock in place of a duplicate. It has then rolled
 * the whole transaction back, so one that holds nothing but a single write can safely run again.
 */
export async function retryDeadlocks<Result>(transaction: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await transaction()
    } catch (error) {
      if (attempt === ATTEMPTS || driverError(error)?.errno !== MYSQL_DEADLOCK) throw error
    }
  }
}
