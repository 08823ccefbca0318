import type { Warn } from '../../diagnostics/warnings.js'
import { driverWarning } from '../drivers/driver-warning.js'
import { frames, type Frame } from './current-scope.js'
import { scopeOf } from './scope-of.js'
import type { Scope } from './scope.js'

export { frames, type Frame }

function checked(database: unknown, subject: string, warn: Warn): Scope {
  const scope = scopeOf(database, subject)
  const warning = driverWarning(scope.db, 'The option "database"')
  if (warning) warn(warning)
  return scope
}

export function fixedFrame(database: object, warn: Warn): Frame {
  return { scope: checked(database, 'The option "database" takes', warn) }
}

/** Calls `pick` once, when the database is first needed. If that fails, so does every query. */
export function lazyFrame(pick: () => unknown, warn: Warn): Frame {
  let chosen: Promise<Scope> | undefined
  const choose = async (): Promise<Scope> =>
    (frame.scope = checked(await pick(), 'The function in the option "database" must give', warn))
  // Outside any frame, so that `pick` can look a tenant up in the default database.
  const frame: Frame = { choose: () => (chosen ??= frames.run(undefined, choose)) }
  return frame
}
