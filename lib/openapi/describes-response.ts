import { safeIntegers } from '../schema/typebox/rule-keywords.js'

/** Whether two references lead to one component. Undefined for anything that is no reference. */
type IsShared = (request: unknown, response: unknown) => boolean | undefined

const notes = new Set(['default', 'description', 'examples', 'title'])
const requestBounds: Record<string, unknown> = { ...safeIntegers, additionalProperties: false }
const namesItsKeys = new Set(['properties', 'patternProperties', 'mapping'])

const isComposite = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

/** Whether a request's schema tells all that the response's does, and nothing that is false of a response. */
export function describesResponse(
  request: unknown,
  response: unknown,
  isShared: IsShared,
  holdsKeywords = true,
): boolean {
  if (!isComposite(request) || !isComposite(response)) return request === response
  const isHarmless = (keyword: string): boolean =>
    notes.has(keyword) || (response[keyword] === undefined && request[keyword] === requestBounds[keyword])
  return (
    isShared(request, response) ??
    Object.keys({ ...request, ...response }).every(
      (key) =>
        (holdsKeywords && isHarmless(key)) ||
        describesResponse(request[key], response[key], isShared, !(holdsKeywords && namesItsKeys.has(key))),
    )
  )
}
