import type { FastifyRequest } from 'fastify'
import type { NamedGroup } from '../../routing/inputs/inputs.js'
import type { Operation } from '../../routing/operation.js'
import { restPlaceholderOf } from '../../routing/path.js'
import type { ObjectShape } from '../../schema/shape/shape.js'
import { validationFailed } from './request-error.js'
import {
  andThen,
  bodyPart,
  groupedPart,
  type PartResult,
  pathPart,
  type RequestPart,
  textPart,
} from './request-parts.js'
import { cookiesOf, namedValues, underWireName } from './text/named-values.js'
import type { TextValues } from './text/values.js'
import type { RequestParts, ValidationStep } from './validation-options.js'

/** The parts of an action's request that Fastify has a schema for. */
export function actionParts(operation: Operation): RequestParts {
  const { pathFields, query, body } = operation
  const parts: RequestParts = {}
  if (pathFields.length > 0) parts.params = actionPathPart(operation)
  if (query.length > 0) parts.querystring = groupedPart(query, 'query')
  if (body) parts.body = bodyPart(body)
  return parts
}

/** Whether `request.params` has groups: the objects, and last the other placeholders together. */
export function hasPathGroups({ pathObjects }: Operation): boolean {
  return pathObjects.length > 0
}

function actionPathPart(operation: Operation): RequestPart {
  const { path, pathFields, pathObjects } = operation
  const whole: ObjectShape = { kind: 'object', fields: pathFields }
  const grouped = pathObjects.flatMap(({ fields }) => fields.map(({ name }) => name))
  const loose: ObjectShape = {
    kind: 'object',
    fields: pathFields.filter(({ name }) => !grouped.includes(name)),
  }
  const part = hasPathGroups(operation)
    ? pathPart(whole, groupedPart([...pathObjects, loose], 'path'))
    : pathPart(whole)
  const rest = restPlaceholderOf(path)
  if (rest === undefined && !operation.inheritsPlaceholders) return part
  return {
    ...part,
    validate(raw) {
      const params = raw as TextValues
      if (rest !== undefined) params[rest] = params['*']
      return andThen(part.validate(params), (outcome) => {
        if ('value' in outcome)
          for (const name in params) (outcome.value as TextValues)[name] ??= params[name]
        return outcome
      })
    },
  }
}

const namedKey = Symbol('headers and cookies')

type NamedValues = Record<'header' | 'cookie', TextValues[]>

/** The object of each group of headers and cookies. */
export function namedGroupsOf(request: FastifyRequest): NamedValues {
  return ((request as { [namedKey]?: NamedValues })[namedKey] ??= { header: [], cookie: [] })
}

/** Headers and cookies are no part of the route's `schema`, which stays free for those that the app's hooks add. */
export function namedSteps({ headers, cookies }: Operation): ValidationStep[] {
  return [
    ...headers.map((group, index) => namedStep(group, index, 'header')),
    ...cookies.map((group, index) => namedStep(group, index, 'cookie')),
  ]
}

function namedStep(group: NamedGroup, index: number, kind: keyof NamedValues): ValidationStep {
  const part = textPart(group.shape, `${kind}s`)
  const pick = namedValues(group, kind === 'header')
  const renamed = (outcome: PartResult): PartResult =>
    'value' in outcome
      ? outcome
      : { error: validationFailed(outcome.error.issues!.map((issue) => underWireName(group, issue))) }
  return {
    context: 'headers',
    run: (request) =>
      andThen(part.validate(pick(kind === 'header' ? request.headers : cookiesOf(request))), renamed),
    keep(request, value) {
      namedGroupsOf(request)[kind][index] = value as TextValues
      if (!group.ofRequest) return
      const typed = Object.entries(value as TextValues).map(([name, each]) => [name.toLowerCase(), each])
      request.headers = { ...request.headers, ...Object.fromEntries(typed) }
    },
  }
}
