import type { FastifyRequest } from 'fastify'
import type { Issue } from '../../codec/input/issues.js'
import { runValidators } from '../../codec/input/run-validators.js'
import { withMessagesOf } from '../with-messages-of.js'
import { validationFailed } from './request-error.js'

export type IssueFinder = (request: FastifyRequest) => Promise<Issue[]>

/**
 * The `preHandler` hook that runs `@Validate`, `@FileUpload` and `@ValidateWith`, once every part has passed its
 * schema. `valuesOf` gives the hydrated objects to run them on. The issues of `moreIssues` come last.
 */
export function validatorsHook(
  valuesOf: (request: FastifyRequest) => unknown[],
  moreIssues?: IssueFinder,
): (request: FastifyRequest) => Promise<void> {
  async function validate(request: FastifyRequest): Promise<void> {
    const issues: Issue[] = []
    for (const value of valuesOf(request)) await runValidators(value, issues)
    if (moreIssues) issues.push(...(await moreIssues(request)))
    if (issues.length > 0) throw validationFailed(issues)
  }
  return (request) => withMessagesOf(request, validate, request)
}
