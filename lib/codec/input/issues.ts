import { type FieldMessage, fieldMessage } from '../../rules/default-messages.js'

/** The most issues that one answer lists. */
export const maxIssues = 100

/** The keys and indexes that lead to the part of a value that has an issue, such as `['items', 0, 'sku']`. */
export type IssuePath = (string | number)[]

/** Gives the text of an issue, once the name of its field is known: `items[0].sku is required` for `items[0].sku`. */
export type IssueMessage = FieldMessage

/** An issue whose text has not been written yet. */
export interface FoundIssue {
  path: IssuePath
  message: IssueMessage
}

/** One thing that is wrong with a value, and so one line of a 422. */
export interface Issue {
  path: IssuePath
  text: string
  /** What the text was written from, which gives the issue its code. Text of the app's own has none. */
  message?: IssueMessage
}

/** `field` is what the text calls the value. */
export function issueAt(path: IssuePath, message: IssueMessage, field: string): Issue {
  return { path, text: message(field), message }
}

/** Writes the texts of an invalid value's issues. `root` is what they call the value as a whole, such as `body`. */
export function issuesOf(found: FoundIssue[], root: string): Issue[] {
  if (found.length === 0) return [issueAt([], fieldMessage('invalid'), root)]
  return found.map(({ path, message }) => issueAt(path, message, pathText(path, root)))
}

/** The first issues, and a line that says so if there are more. */
export function limitIssues(issues: Issue[]): Issue[] {
  if (issues.length <= maxIssues) return issues
  return [...issues.slice(0, maxIssues), issueAt([], fieldMessage('moreErrors', { max: maxIssues }), '')]
}

/** A path as a message names it, such as `items[0].sku`. The empty path is called `root`. */
export function pathText(path: IssuePath, root: string): string {
  if (path.length === 0) return root
  let text = ''
  for (const [index, step] of path.entries()) {
    if (typeof step === 'number') text += `[${step}]`
    else if (index === 0) text += shortened(step, longestKey)
    else text += `.${shortened(step, longestKey)}`
  }
  return text
}

/** A client chooses the keys of a record, and could make each message a megabyte long. */
const longestKey = 100

/** Cuts a long text short, without leaving half a character at its end. */
export function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text
  return `${text.slice(0, longest).toWellFormed()}…`
}
