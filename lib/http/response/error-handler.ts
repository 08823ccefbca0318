import type { Settings } from '../../options/settings.js'
import { errorHandler as handler } from '../errors/error-handler.js'
import type { ErrorHandler } from '../request/request-error.js'

export function errorHandler(errorFormat: Settings['errorFormat'], mediaType?: string): ErrorHandler {
  return handler({ errorFormat, errors: [], validationStatus: 422 } as never, undefined, mediaType)
}
