import { Type } from '@sinclair/typebox'
import { errorBody, listsIssues } from '../http/errors/error-body.js'
import type { Settings } from '../options/settings.js'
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

/** A reference to the built-in body of an error of this status. */
export function builtInSchema(components: Components, settings: Settings, status: number | 'default'): Json {
  const { errorFormat: format, validationStatus } = settings
  const hasIssues = listsIssues(status, settings)
  const name = hasIssues ? 'ValidationErrorResponse' : 'ErrorResponse'
  const { fields, issue } = formats[format]
  const issues = [{ path: ['name'], text: 'name is required' }]
  const define = (): object =>
    hasIssues
      ? Type.Object(
          { ...fields(), errors: Type.Array(issue()) },
          {
            examples: [errorBody(format, { status: validationStatus, message: 'Validation failed', issues })],
          },
        )
      : Type.Object(fields(), { examples: [errorBody(format, { status: 404, message: 'Not Found' })] })
  // The leading space sorts it first, so that it keeps its name beside an app's own type of that name.
  return { $ref: components.pointerTo({ key: ` ${name}`, name, file: '', direction: 'output' }, define) }
}
