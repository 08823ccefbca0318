import createError from '@fastify/error'

export const InvalidModelError = createError('PHALCON_MODEL_INVALID', 'The model of table "%s" %s')

export const InvalidArgumentError = createError('PHALCON_MODEL_INVALID_ARGUMENT', '%s', 500, TypeError)

export const UnknownColumnError = createError<[table: string, name: string, place: string, known: string]>(
  'PHALCON_MODEL_UNKNOWN_COLUMN',
  'Table "%s" has no column "%s", named in %s. Its columns are: %s',
)

export const NoDatabaseError = createError(
  'PHALCON_MODEL_NO_DATABASE',
  'Models have no database yet: call useDatabase(drizzle(client)) before the first query',
)

export const WrongDialectError = createError(
  'PHALCON_MODEL_WRONG_DIALECT',
  'Table "%s" is declared for %s, but useDatabase() was given a %s database',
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
