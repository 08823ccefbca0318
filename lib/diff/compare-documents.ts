import type { ApiDocument } from './document/api-document.js'
import type { JsonObject } from './document/json.js'
import { ChangeLog, mapBoth, type Versions } from './operations/change-log.js'
import { compareOperation, extensionsOf } from './operations/compare-operation.js'
import { compareSchemas } from './operations/compare-schemas.js'
import { SecurityComparison } from './operations/compare-security.js'
import { compareServers } from './operations/compare-servers.js'
import { findRenames } from './operations/find-renames.js'
import { readOperations } from './operations/read-operations.js'
import { ShadowedOperations } from './operations/shadowed-operations.js'
import { type Change, verdicts } from './report/change.js'

/** `security` and `components` count where an operation uses them. `info` and `tags` only document. */
const comparedFields = ['openapi', 'info', 'tags', 'servers', 'security', 'paths', 'webhooks', 'components']

/** What has changed for a caller that was written against `before`, the worst changes first. */
export function compareDocuments(before: ApiDocument, after: ApiDocument): Change[] {
  const log = new ChangeLog({ before, after })
  compareRoots(log, { before: before.root, after: after.root })
  compareOperations(log)
  compareSchemas(log)
  findRenames(log)
  return log.changes.sort(inReportOrder)
}

function compareRoots(log: ChangeLog, roots: Versions<JsonObject>): void {
  const site = { operation: null, place: '' }
  compareServers(
    log,
    site,
    mapBoth(roots, ({ servers }) => servers),
  )
  log.addUnknownFields(site, roots, comparedFields)
  for (const place of ['paths', 'components']) {
    const extensions = mapBoth(roots, (root) => extensionsOf(root[place]))
    log.addUnknownFields({ ...site, place }, extensions, [])
  }
}

function compareOperations(log: ChangeLog): void {
  const operations = mapBoth(log.documents, readOperations)
  const security = new SecurityComparison(log)
  for (const [key, before] of operations.before) {
    const after = operations.after.get(key)
    if (after) compareOperation(log, security, { before, after })
    else log.add({ operation: before.name, place: '' }, 'breaks', 'It is gone.', 'lost')
  }
  const kept = [...operations.before].flatMap(([key, before]) => (operations.after.has(key) ? before : []))
  const shadowed = new ShadowedOperations(kept, log.readerOf(log.documents.before, 'input'))
  for (const [key, after] of operations.after) {
    if (operations.before.has(key)) continue
    const site = { operation: after.name, place: '' }
    const old = shadowed.by(after)
    if (old) log.add(site, 'cannot-tell', `It is new, and takes requests that went to ${old}.`, 'new')
    else log.add(site, 'safe', 'It is new.', 'new')
  }
}

function inReportOrder(one: Change, other: Change): number {
  if (one.verdict !== other.verdict) return verdicts.indexOf(one.verdict) - verdicts.indexOf(other.verdict)
  for (const key of ['operation', 'place', 'path', 'message'] as const) {
    if (one[key] !== other[key]) return (one[key] ?? '') < (other[key] ?? '') ? -1 : 1
  }
  return 0
}
