import type { Warn } from '../../diagnostics/warnings.js'
import { driverWarnings } from './driver-warnings.js'
import { databaseContexts, withholdDefault, type DatabaseContext } from './current-scope.js'
import { scopeOf } from './scope-of.js'
import type { DatabaseScope } from './scope.js'

export { databaseContexts, withholdDefault, type DatabaseContext }

function checked(database: unknown, subject: string, warn: Warn): DatabaseScope {
  const scope = scopeOf(database, subject)
  for (const warning of driverWarnings(scope, 'The option "database"')) warn(warning)
  return scope
}

/** The context of every request, where the `database` option is one database. */
export function fixedContext(database: object, warn: Warn): DatabaseContext {
  return { scope: checked(database, 'The option "database" takes', warn) }
}

/**
 * The context of one request, where that option is a function.
 * It calls `pick` once, when the database is first needed. If that fails, so does every query.
 */
export function lazyContext(pick: () => unknown, warn: Warn): DatabaseContext {
  let chosen: Promise<DatabaseScope> | undefined
  const choose = async (): Promise<DatabaseScope> =>
    (context.scope = checked(await pick(), 'The function in the option "database" must give', warn))
  // In an empty context, so that `pick` can look a tenant up in the default database.
  const context: DatabaseContext = { choose: () => (chosen ??= databaseContexts.run({}, choose)) }
  return context
}
