import type { Direction } from '../../schema/shape/shape.js'
import { mostReasons } from '../graph/failure-graph.js'
import type { TracedReason } from '../graph/traced-reason.js'
import { type Acceptance, acceptsAll } from '../inclusion/accepts-all.js'
import type { Difference } from '../inclusion/difference.js'
import { byRole, type ChangeLog, opposite, type SchemaVersions, type Site } from './change-log.js'
import { describeDifference } from './describe-difference.js'

/**
 * Compares all the schemas that the log has collected. What the sender has and the taker refuses is a break. The same
 * question the other way round finds what the taker has and the sender does not use, which are the safe changes.
 */
export function compareSchemas(log: ChangeLog): void {
  for (const direction of ['input', 'output'] as const) {
    const schemas = log.schemas.filter((each) => each.direction === direction)
    const forward = ask(log, schemas, direction, direction)
    const backward = ask(log, schemas, direction, opposite(direction))
    for (const [index, { site, onlyBreaks }] of schemas.entries()) {
      reportBreaks(log, site, direction, forward[index]!)
      if (!onlyBreaks) reportSafeChanges(log, site, direction, backward[index]!, forward[index]!)
    }
  }
}

/** `roles` is the direction that decides which document sends. */
function ask(
  log: ChangeLog,
  schemas: SchemaVersions[],
  direction: Direction,
  roles: Direction,
): Acceptance[] {
  const documents = byRole(log.documents, roles)
  const questions = schemas.map((each) => byRole(each, roles))
  return acceptsAll(questions, {
    sender: log.readerOf(documents.sent, direction),
    taker: log.readerOf(documents.taken, direction),
    sameness: log.sameness,
  })
}

function reportBreaks(
  log: ChangeLog,
  site: Site,
  direction: Direction,
  { answer, differences, unlisted }: Acceptance,
): void {
  for (const traced of differences) {
    const { reason } = traced
    const message = describeDifference(reason, direction, direction === 'input')
    log.add(siteOf(site, traced), reason.isCertain ? 'breaks' : 'cannot-tell', message, identityOf(reason))
  }
  if (!unlisted) return
  const message = `It has more changes than the nearest ${mostReasons}, which are listed.`
  log.add(site, answer === 'no' ? 'breaks' : 'cannot-tell', message, 'unlisted', unlisted)
}

function reportSafeChanges(
  log: ChangeLog,
  site: Site,
  direction: Direction,
  backward: Acceptance,
  forward: Acceptance,
): void {
  // What is left unlisted may be the other face of any of these.
  if (forward.unlisted) return
  const brokenPaths = new Set(forward.differences.map(({ pathKey }) => pathKey))
  for (const traced of backward.differences) {
    if (brokenPaths.has(traced.pathKey) || traced.reason.kind === 'tooLarge') continue
    const message = describeDifference(traced.reason, direction, direction === 'output')
    log.add(siteOf(site, traced), 'safe', message, identityOf(traced.reason))
  }
}

function siteOf(site: Site, { path, pathKey }: TracedReason<Difference>): Site {
  return { ...site, path: path.replace(/^[. ]/, ''), pathKey }
}

/** The step is part of the path already. */
function identityOf(difference: Difference): object {
  return { ...difference, step: undefined }
}
