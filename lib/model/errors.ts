import createError from '@fastify/error'

export const InvalidModelError = createError('PHALCON_MODEL_INVALID', 'The model of table "%s" %s')

export const InvalidArgumentError = createError('PHALCON_MODEL_INVALID_ARGUMENT', '%s', 500, TypeError)

export const UnknownColumnError = createError<[table: string, name: string, place: string, known: string]>(
  'PHALCON_MODEL_UNKNOWN_COLUMN',
  'Table "%s" has no column "%s", named in %s. Its columns are: %s',
)

export const NoDatabaseError = createError(
  'PHALCON_MODEL_NO_DATABASE',
  'Models have no database yet: call useDatabase(drizzle(client)) before the first query, or give the plugin the option "database"',
)

export const ChangedInternalsError = createError<[consequence: string]>(
  'PHALCON_MODEL_CHANGED_INTERNALS',
  'Another package has changed, so %s: see the warning FST_PHALCON_CHANGED_INTERNALS',
)

export const WrongDialectError = createError(
  'PHALCON_MODEL_WRONG_DIALECT',
  'Table "%s" is declared for %s, but models were given a %s database',
)

export const TransactionAbortedError = createError(
  'PHALCON_MODEL_TRANSACTION_ABORTED',
  'The transaction cannot go on: %s',
)

export const RecordBusyError = createError(
  'PHALCON_MODEL_RECORD_BUSY',
  'This record of "%s" is already being written: await each write, and start none from validation() or a before event',
)

export const MissingRowError = createError('PHALCON_MODEL_MISSING_ROW', 'Table "%s" has no row for %s')

export const ConnectionBusyError = createError(
  'PHALCON_MODEL_CONNECTION_BUSY',
  "A transaction holds the database's only connection or write lock: run this statement inside transaction(), on its argument",
)

export const CommitUnknownError = createError(
  'PHALCON_MODEL_COMMIT_UNKNOWN',
  'COMMIT got no answer, so the transaction may or may not have been committed',
)

export const UnsupportedDrizzleError = createError<[version: string]>(
  'PHALCON_MODEL_UNSUPPORTED_DRIZZLE',
  'Models need drizzle-orm 0.44 or 0.45, and %s is installed: run npm install drizzle-orm@0.45',
)
