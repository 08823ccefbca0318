import type { Json } from '../components.js'
import { describeResponse } from '../describe-responses.js'
import type { DocumentContext } from '../document-context.js'
import type { PlainRoute } from './plain-route.js'

/** The errors of a plain route that uses `app.schemaOf`, which are those of an action. */
export function describePlainErrors({ dtos, hasErrorHandler }: PlainRoute, context: DocumentContext): Json {
  const { params, ...others } = dtos
  const statuses: (number | 'default')[] = [
    ...(params ? [404] : []),
    ...(Object.keys(others).length > 0 ? [context.settings.validationStatus] : []),
  ]
  if (statuses.length > 0) statuses.push('default')
  const response = { error: true, hasOwnHandler: hasErrorHandler }
  return Object.fromEntries(statuses.map((status) => [status, describeResponse(status, response, context)]))
}
