import { undescribedText } from '../../openapi/response-descriptions.js'
import type { Direction } from '../../schema/shape/shape.js'
import { byRole, type ChangeLog, mapBoth, type Site, type Versions } from './change-log.js'
import { compareContent } from './compare-content.js'
import { compareGroup } from './compare-parameters.js'
import type { DescribedResponse } from './read-operations.js'

type ResponsesByStatus = Map<string, DescribedResponse>

/** `direction` is `output`, but `input` for a webhook, which the caller answers. */
export function compareResponses(
  log: ChangeLog,
  site: Site,
  responses: Versions<ResponsesByStatus>,
  direction: Direction,
): void {
  const { sent, taken } = byRole(responses, direction)
  for (const status of new Set([...responses.before.keys(), ...responses.after.keys()])) {
    const ownSite = { ...site, place: `response ${status}` }
    const before = responseFor(responses.before, status)
    const after = responseFor(responses.after, status)
    const isInBoth = sent.has(status) && taken.has(status)
    // The sender's `default` may stand for an error that it no longer has, so only its range is compared.
    const mayBeSent = sent.has(status) || sent.has(rangeOf(status))
    if (before && after && mayBeSent) compareResponse(log, ownSite, { before, after }, direction, !isInBoth)
    if (isInBoth) continue
    if (responses.after.has(status)) reportNewStatus(log, ownSite, status, responses.before, direction)
    else reportLostStatus(log, ownSite, status, responses, direction)
  }
}

function isSuccess(status: string): boolean {
  return /^[123]/.test(status)
}

function rangeOf(status: string): string {
  return `${status[0]}XX`
}

/** Beside a listed success, `default` describes only errors. */
function responseFor(responses: ResponsesByStatus, status: string): DescribedResponse | undefined {
  const listed = responses.get(status) ?? responses.get(rangeOf(status))
  if (listed) return listed
  if (isSuccess(status) && [...responses.keys()].some(isSuccess)) return undefined
  return responses.get('default')
}

function reportNewStatus(
  log: ChangeLog,
  site: Site,
  status: string,
  before: ResponsesByStatus,
  direction: Direction,
): void {
  const isExpected = direction === 'input' || responseFor(before, status) !== undefined
  if (isExpected) log.add(site, 'safe', 'The status is now listed.', 'new status')
  else if (isSuccess(status))
    log.add(site, 'breaks', 'The status is new, and callers do not expect it.', 'new status')
  else
    log.add(
      site,
      'cannot-tell',
      'The error is new, and no default response told callers of it.',
      'new status',
    )
}

function reportLostStatus(
  log: ChangeLog,
  site: Site,
  status: string,
  { before, after }: Versions<ResponsesByStatus>,
  direction: Direction,
): void {
  const statuses = [...after.keys()]
  const isUnknownAnswer = direction === 'input' && !responseFor(after, status)
  const wasLastSuccess = isSuccess(status) && !statuses.some(isSuccess)
  if (isUnknownAnswer || wasLastSuccess) return log.add(site, 'breaks', 'The status is gone.', 'lost status')
  // A caller may look for a 422 that has become a 400.
  const newErrors = statuses.filter((each) => /^[45]\d\d$/.test(each) && !before.has(each))
  if (direction === 'output' && /^[45]\d\d$/.test(status) && newErrors.length > 0) {
    const message = `The status is gone, and ${newErrors.join(' or ')} may have taken its place.`
    return log.add(site, 'cannot-tell', message, 'replaced status', newErrors)
  }
  log.add(site, 'safe', 'The status is no longer listed.', 'lost status')
}

function compareResponse(
  log: ChangeLog,
  site: Site,
  response: Versions<DescribedResponse>,
  direction: Direction,
  onlyBreaks: boolean,
): void {
  const isNewlyDescribed =
    response.before.written.description === undescribedText && response.after.content.size > 0
  if (isNewlyDescribed)
    log.add(site, 'cannot-tell', 'It had no schema. Now only what the schema lists is sent.', 'described')
  const headers = mapBoth(response, (each) => each.headers)
  const content = mapBoth(response, (each) => each.content)
  const written = mapBoth(response, (each) => each.written)
  compareGroup(log, { ...site, place: `${site.place} headers` }, headers, direction, onlyBreaks)
  compareContent(log, site, content, direction, onlyBreaks)
  log.addUnknownFields(site, written, ['headers', 'content'])
}
