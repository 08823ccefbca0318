import { explain, type Path } from '../../codec/input/explain.js'
import type { Shape } from '../../schema/shape/shape.js'
import { formatMessage } from '../../rules/default-messages.js'

export const maxIssues = 100

/** One line of a 422. */
export interface Issue {
  path: Path
  text: string
}

/** A request that the route refuses. */
export class RequestError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
    readonly issues?: Issue[],
  ) {
    // The client is at fault, and a stack trace would cost more than all the rest of the answer.
    const { stackTraceLimit } = Error
    Reflect.set(Error, 'stackTraceLimit', 0)
    super(message)
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  }
}

export function validationFailed(issues: Issue[]): RequestError {
  return new RequestError(422, 'Validation failed', issues)
}

/** The first issues, and a line that says so if there are more. */
export function capped(issues: Issue[]): Issue[] {
  if (issues.length <= maxIssues) return issues
  return [...issues.slice(0, maxIssues), { path: [], text: formatMessage('moreErrors', { max: maxIssues }) }]
}

const longestKey = 100

/** Such as `items[0].sku`. A client chooses the keys of a record, so a long one is cut short. */
export function pathText(path: Path, root: string): string {
  const steps = path.map((step) => {
    if (typeof step === 'number') return `[${step}]`
    return `.${step.length > longestKey ? `${step.slice(0, longestKey).toWellFormed()}…` : step}`
  })
  return path.length === 0 ? root : steps.join('').replace(/^\./, '')
}

export function issuesOf(shape: Shape, value: unknown, root: string): Issue[] {
  return explain(shape, value, maxIssues + 1).map(({ path, problem }) => ({
    path,
    text: problem(pathText(path, root)),
  }))
}
