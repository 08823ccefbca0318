import { formatMessage } from '../../rules/default-messages.js'
import type { FoundIssue, ValuePath } from './explain.js'

export const maxIssues = 100

/** One line of a 422. */
export interface Issue {
  path: ValuePath
  text: string
}

/** The first issues, and a line that says so if there are more. */
export function limitIssues(issues: Issue[]): Issue[] {
  if (issues.length <= maxIssues) return issues
  return [...issues.slice(0, maxIssues), { path: [], text: formatMessage('moreErrors', { max: maxIssues }) }]
}

const longestKey = 100

/** Such as `items[0].sku`. A client chooses the keys of a record, so a long one is cut short. */
export function pathText(path: ValuePath, root: string): string {
  let text = ''
  for (const [index, step] of path.entries()) {
    if (typeof step === 'number') text += `[${step}]`
    else
      text +=
        (index > 0 ? '.' : '') +
        (step.length > longestKey ? `${step.slice(0, longestKey).toWellFormed()}…` : step)
  }
  return path.length === 0 ? root : text
}

export function issuesOf(findings: FoundIssue[], root: string): Issue[] {
  if (findings.length === 0) return [{ path: [], text: formatMessage('invalid', { field: root }) }]
  return findings.map(({ path, problem }) => ({ path, text: problem(pathText(path, root)) }))
}
