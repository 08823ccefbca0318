import { Type } from '@sinclair/typebox'
import { errorBody, type ErrorFormat } from '../http/response/send-error.js'
import type { Components, Json } from './components.js'

const formats = {
  phalcon: {
    fields: () => ({ code: Type.Integer({ description: 'The HTTP status' }), message: Type.String() }),
    issue: () => Type.String(),
  },
  problem: {
    fields: () => ({
      type: Type.String({ format: 'uri-reference' }),
      title: Type.String(),
      status: Type.Integer(),
      detail: Type.String(),
    }),
    issue: () =>
      Type.Object({
        pointer: Type.String({ description: 'A JSON pointer to the value' }),
        detail: Type.String(),
      }),
  },
}

/** A reference to the body that `sendError` writes for a status. */
export function errorSchema(components: Components, format: ErrorFormat, status: number | 'default'): Json {
  const name = status === 422 ? 'ValidationErrorResponse' : 'ErrorResponse'
  const { fields, issue } = formats[format]
  const issues = [{ path: ['name'], text: 'name is required' }]
  const define = (): object =>
    status === 422
      ? Type.Object(
          { ...fields(), errors: Type.Array(issue()) },
          { examples: [errorBody(format, 422, 'Validation failed', issues)] },
        )
      : Type.Object(fields(), { examples: [errorBody(format, 404, 'Not Found', undefined)] })
  // The leading space sorts it first, so that it keeps its name beside an app's own type of that name.
  return { $ref: components.pointerTo({ key: ` ${name}`, name, file: '', direction: 'output' }, define) }
}
