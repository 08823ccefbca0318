/** They describe the content that the action meant to send. */
const contentHeaders = new Set([
  'content-digest',
  'content-disposition',
  'content-encoding',
  'content-location',
  'content-type',
  'repr-digest',
])

const validators = new Set(['etag', 'last-modified'])

/** Whether a header that an action has set would be untrue of an error with this status. */
export function isHeaderOfSuccess(lowerCaseName: string, status: number): boolean {
  // A failed precondition or range tells the client what is current.
  if (validators.has(lowerCaseName)) return status !== 412 && status !== 416
  if (lowerCaseName === 'content-range') return status !== 416
  return contentHeaders.has(lowerCaseName)
}
