import type { FastifyRequest } from 'fastify'
import { checkerFor } from '../../codec/input/input-checker.js'
import type { Issue } from '../../codec/input/issues.js'
import { hasValidators, runValidators } from '../../codec/input/run-validators.js'
import type { NamedGroup } from '../../routing/inputs/inputs.js'
import type { Operation } from '../../routing/operation.js'
import type { Field } from '../../schema/shape/shape.js'
import { hasPathGroups, namedGroupsOf } from './action-parts.js'
import { groupsOf } from './text-parts.js'
import { underWireName } from './text/named-values.js'
import { type IssueFinder, validatorsHook } from './validators-hook.js'

/** The hook that runs an action's `@Validate`, `@FileUpload` and `@ValidateWith`, if it has any. */
export function actionValidators(
  operation: Operation,
): ((request: FastifyRequest) => Promise<void>) | undefined {
  const finders = issueFindersOf(operation)
  const validatesBody = hasValidatorsInBody(operation)
  const hasAny = finders.length > 0 || validatesBody || hasValidatorsInUrl(operation)
  if (!hasAny) return undefined

  const valuesOf = (request: FastifyRequest): unknown[] => {
    const ofPath = hasPathGroups(operation) ? groupsOf(request.params) : [request.params]
    const body = validatesBody ? request.body : undefined
    const ofQuery = operation.query.length > 0 ? groupsOf(request.query) : []
    return [...ofPath, body, ...ofQuery]
  }
  if (finders.length === 0) return validatorsHook(valuesOf)
  return validatorsHook(valuesOf, async (request) => {
    const issueLists = await Promise.all(finders.map((findIssues) => findIssues(request)))
    return issueLists.flat()
  })
}

function hasValidatorsInBody({ body }: Operation): boolean {
  if (!body) return false
  // The finder for such a parameter goes through the whole body, so nothing may run twice.
  if (body.validatedParameter) return false
  return hasValidators(body.shape)
}

function hasValidatorsInUrl({ pathFields, pathObjects, query }: Operation): boolean {
  if (pathFields.some(({ validators }) => validators)) return true
  return [...pathObjects, ...query].some(hasValidators)
}

/** One finder for each value that `runValidators` cannot be given as it is. */
function issueFindersOf({ headers, cookies, body }: Operation): IssueFinder[] {
  const finders = [...namedGroupFinders(headers, 'header'), ...namedGroupFinders(cookies, 'cookie')]
  if (body?.validatedParameter) finders.unshift(bodyParameterFinder(body.validatedParameter))
  return finders
}

/** For `@FileUpload() image: Body<File>`. Validators run on fields, so the body becomes the one field of an object. */
function bodyParameterFinder({ name, validators }: Field): IssueFinder {
  const field: Field = { name, validators, shape: { kind: 'unknown' }, absent: 'omit' }
  const holderChecker = checkerFor({ kind: 'object', fields: [field] })
  return async ({ body }) => {
    // Any value passes as `unknown`. Reading the holder only tells `runValidators` its shape.
    const holder = (await holderChecker.read({ [name]: body }, name)) as { value: unknown }
    return issuesOf(holder.value)
  }
}

/** The issues of headers and cookies get the names that the client knows. */
function namedGroupFinders(groups: NamedGroup[], kind: 'header' | 'cookie'): IssueFinder[] {
  const finders: IssueFinder[] = []
  for (const [index, group] of groups.entries()) {
    if (!hasValidators(group.shape)) continue
    finders.push(async (request) => {
      const issues = await issuesOf(namedGroupsOf(request)[kind][index])
      return issues.map((issue) => underWireName(group, issue))
    })
  }
  return finders
}

async function issuesOf(value: unknown): Promise<Issue[]> {
  const issues: Issue[] = []
  await runValidators(value, issues)
  return issues
}
