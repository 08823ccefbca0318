import type { FastifyRequest } from 'fastify'
import { checkerFor } from '../../codec/input/input-checker.js'
import type { Issue } from '../../codec/input/issues.js'
import { hasValidators, runValidators } from '../../codec/input/run-validators.js'
import type { NamedGroup } from '../../routing/inputs/inputs.js'
import type { Operation } from '../../routing/operation.js'
import type { Field } from '../../schema/shape/shape.js'
import { hasPathGroups, namedGroupsOf } from './action-parts.js'
import { groupsOf } from './request-parts.js'
import { underWireName } from './text/named-values.js'
import { validatorsHook } from './validation-options.js'

type IssueFinder = (request: FastifyRequest) => Promise<Issue[]>

async function issuesOf(value: unknown): Promise<Issue[]> {
  const issues: Issue[] = []
  await runValidators(value, issues)
  return issues
}

/** Validators belong to fields, so a parameter that is the whole body is judged as the one field of an object. */
function bodyJudge({ name, validators }: Field): IssueFinder {
  const holder = checkerFor({
    kind: 'object',
    fields: [{ name, validators, shape: { kind: 'unknown' }, absent: 'omit' }],
  })
  return async ({ body }) => {
    const { value } = (await holder.read({ [name]: body }, name)) as { value: unknown }
    return issuesOf(value)
  }
}

function namedJudges(groups: NamedGroup[], kind: 'header' | 'cookie'): IssueFinder[] {
  return groups.flatMap((group, index): IssueFinder[] => {
    const judge: IssueFinder = async (request) =>
      (await issuesOf(namedGroupsOf(request)[kind][index])).map((issue) => underWireName(group, issue))
    return hasValidators(group.shape) ? [judge] : []
  })
}

/** The hook that runs an action's `@Validate`, `@FileUpload` and `@ValidateWith`, if it has any. */
export function actionValidators(
  operation: Operation,
): ((request: FastifyRequest) => Promise<void>) | undefined {
  const { pathFields, pathObjects, query, headers, cookies, body } = operation
  const judges = [...namedJudges(headers, 'header'), ...namedJudges(cookies, 'cookie')]
  if (body?.validatedParameter) judges.unshift(bodyJudge(body.validatedParameter))
  const judgesBody = body !== undefined && !body.validatedParameter && hasValidators(body.shape)
  const judgesText =
    [...pathObjects, ...query].some(hasValidators) || pathFields.some(({ validators }) => validators)
  if (!judgesBody && !judgesText && judges.length === 0) return undefined

  const valuesOf = (request: FastifyRequest): unknown[] => [
    ...(hasPathGroups(operation) ? groupsOf(request.params) : [request.params]),
    judgesBody && request.body,
    ...(query.length > 0 ? groupsOf(request.query) : []),
  ]
  const moreIssues: IssueFinder = async (request) =>
    (await Promise.all(judges.map((judge) => judge(request)))).flat()
  return validatorsHook(valuesOf, judges.length > 0 ? moreIssues : undefined)
}
