import { loadedRequestContext } from './connection/load-request-context.js'
import * as requestContext from './connection/request-context.js'

loadedRequestContext.current = requestContext

export type { int } from '../../types/int.js'
export type { Page } from '../../types/page.js'
export { Message } from '../validation/message.js'
export { Messages } from '../validation/messages.js'
export { Uniqueness, type UniquenessOptions } from '../validation/validators/uniqueness.js'
export type { TransactionOptions } from './connection/transaction-options.js'
export { transaction } from './connection/transaction.js'
export { useDatabase, withDatabase } from './connection/use-database.js'
export type {
  ModelClass,
  ModelMethods,
  ModelOptions,
  ModelQuery,
  ModelRow,
  RecordMethods,
} from './model-types.js'
export { Model } from './model.js'
export { RecordNotSavedError } from './record/record-not-saved-error.js'
