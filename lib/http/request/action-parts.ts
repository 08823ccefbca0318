import type { FastifyRequest } from 'fastify'
import type { NamedGroup } from '../../routing/inputs/inputs.js'
import type { Operation } from '../../routing/operation.js'
import { restPlaceholderOf } from '../../routing/path.js'
import type { ObjectShape } from '../../schema/shape/shape.js'
import { bodyPart } from './body-part.js'
import { validationFailed } from './request-error.js'
import { andThen, type PartResult, type RequestPart, type RequestParts } from './request-parts.js'
import { groupedPart, pathPart, textPart } from './text-parts.js'
import { cookiesOf, namedValues, underWireName } from './text/named-values.js'
import type { TextValues } from './text/values.js'
import type { ValidationStep } from './validation-steps.js'

/** The path, the query string and the body of an action's request, as far as it takes them. */
export function actionParts(operation: Operation): RequestParts {
  const { pathFields, query, body } = operation
  const parts: RequestParts = {}
  if (pathFields.length > 0) parts.params = actionPathPart(operation)
  if (query.length > 0) parts.querystring = groupedPart(query, 'query')
  if (body) parts.body = bodyPart(body)
  return parts
}

/**
 * Whether some parameter takes several placeholders as one object, as `key: Path<OrderKey>` does. `request.params`
 * then has a group for each such object, and a last one for the other placeholders.
 */
export function hasPathGroups({ pathObjects }: Operation): boolean {
  return pathObjects.length > 0
}

function actionPathPart(operation: Operation): RequestPart {
  const part = declaredPathPart(operation)
  const restName = restPlaceholderOf(operation.path)
  if (restName === undefined && !operation.inheritsPlaceholders) return part
  return {
    ...part,
    validate(raw) {
      const params = raw as TextValues
      // The router calls the `{file*}` of `/files/{file*}` just `*`.
      if (restName !== undefined) params[restName] = params['*']
      return andThen(part.validate(params), (result) => keepUndeclared(result, params))
    },
  }
}

function declaredPathPart(operation: Operation): RequestPart {
  const { pathFields, pathObjects } = operation
  const whole: ObjectShape = { kind: 'object', fields: pathFields }
  if (!hasPathGroups(operation)) return pathPart(whole)

  const groupedNames = pathObjects.flatMap(({ fields }) => fields.map(({ name }) => name))
  const otherFields = pathFields.filter(({ name }) => !groupedNames.includes(name))
  const groups: ObjectShape[] = [...pathObjects, { kind: 'object', fields: otherFields }]
  return pathPart(whole, groupedPart(groups, 'path'))
}

/**
 * Hydrating drops what the action does not declare, but the app's hooks may need the `tenant`
 * of a prefix `/:tenant`.
 */
function keepUndeclared(result: PartResult, params: TextValues): PartResult {
  if (!('value' in result)) return result
  const hydrated = result.value as TextValues
  for (const name in params) hydrated[name] ??= params[name]
  return result
}

const namedGroupsKey = Symbol('headers and cookies')

type NamedGroupValues = Record<'header' | 'cookie', TextValues[]>

/** The hydrated object of each group of a request's headers and cookies. */
export function namedGroupsOf(request: FastifyRequest): NamedGroupValues {
  const holder = request as { [namedGroupsKey]?: NamedGroupValues }
  holder[namedGroupsKey] ??= { header: [], cookie: [] }
  return holder[namedGroupsKey]
}

/**
 * The steps that validate an action's headers and cookies.
 * They stay out of the route's `schema`, to which the app's hooks may add.
 */
export function namedSteps({ headers, cookies }: Operation): ValidationStep[] {
  return [
    ...headers.map((group, index) => namedStep(group, index, 'header')),
    ...cookies.map((group, index) => namedStep(group, index, 'cookie')),
  ]
}

function namedStep(group: NamedGroup, index: number, kind: 'header' | 'cookie'): ValidationStep {
  const isHeader = kind === 'header'
  const part = textPart(group.shape, `${kind}s`)
  const pick = namedValues(group, isHeader)
  const withWireNames = (result: PartResult): PartResult => {
    if ('value' in result) return result
    return { error: validationFailed(result.error.issues!.map((issue) => underWireName(group, issue))) }
  }
  return {
    context: 'headers',
    run(request) {
      const sent = isHeader ? request.headers : cookiesOf(request)
      return andThen(part.validate(pick(sent)), withWireNames)
    },
    keep(request, value) {
      namedGroupsOf(request)[kind][index] = value as TextValues
      if (group.ofRequest) replaceHeaders(request, value as TextValues)
    },
  }
}

/** With `FastifyRequest<{ Headers: { 'x-count': int } }>`, the action expects a number in `request.headers`. */
function replaceHeaders(request: FastifyRequest, hydrated: TextValues): void {
  const entries = Object.entries(hydrated).map(([name, value]) => [name.toLowerCase(), value])
  request.headers = { ...request.headers, ...Object.fromEntries(entries) }
}
