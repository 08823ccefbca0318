import { isPlainObject } from '../../rules/is-plain-object.js'
import type { Direction } from '../../schema/shape/shape.js'
import type { JsonObject } from '../document/json.js'
import {
  byRole,
  type ChangeLog,
  mapBoth,
  opposite,
  readBoth,
  type Site,
  type Versions,
} from './change-log.js'
import { compareContent } from './compare-content.js'
import { compareParameters } from './compare-parameters.js'
import { compareResponses } from './compare-responses.js'
import type { SecurityComparison } from './compare-security.js'
import { compareServers } from './compare-servers.js'
import { type DescribedBody, type DescribedOperation, isExtension } from './read-operations.js'

const comparedFields = [
  'operationId',
  'tags',
  'parameters',
  'requestBody',
  'responses',
  'security',
  'servers',
]

/** Compares an operation that both documents have. */
export function compareOperation(
  log: ChangeLog,
  security: SecurityComparison,
  operations: Versions<DescribedOperation>,
): void {
  const { name, isWebhook } = operations.before
  const site: Site = { operation: name, place: '' }
  const read = <Key extends keyof DescribedOperation>(key: Key) =>
    mapBoth(operations, (operation) => operation[key])
  compareNames(log, site, read('written'))
  compareVersions(log, site, mapBoth(operations, versionsOf))

  // The API itself sends a webhook's request, so that travels like a response.
  const ofRequest: Direction = isWebhook ? 'output' : 'input'
  const wireSite = { ...site, isMerged: mergesVersions(operations.before) }
  security.compare(wireSite, read('security'), ofRequest)
  compareParameters(log, wireSite, operations, ofRequest)
  compareBodies(log, { ...wireSite, place: isWebhook ? 'payload' : 'request body' }, read('body'), ofRequest)
  compareResponses(log, wireSite, read('responses'), opposite(ofRequest))

  const servers = read('servers')
  if (servers.before || servers.after)
    compareServers(
      log,
      site,
      readBoth(log, servers, (own, { root }) => own ?? root.servers),
    )
  log.addUnknownFields(site, read('written'), comparedFields)
  log.addUnknownFields(site, read('ofPathItem'), [])
  log.addUnknownFields(
    { ...site, place: 'responses' },
    mapBoth(read('written'), ({ responses }) => extensionsOf(responses)),
    [],
  )
}

export function extensionsOf(object: unknown): JsonObject {
  const entries = isPlainObject(object) ? Object.entries(object) : []
  return Object.fromEntries(entries.filter(([field]) => isExtension(field)))
}

/** Generators name a method after the operation id, and many name its class after the first tag. */
function compareNames(log: ChangeLog, site: Site, written: Versions<JsonObject>): void {
  const names = {
    'operation id': mapBoth(written, ({ operationId }) => operationId),
    'first tag': mapBoth(written, ({ tags }) => [tags].flat()[0]),
  }
  for (const [noun, { before = 'not set', after = 'not set' }] of Object.entries(names)) {
    if (before !== after)
      log.add(site, 'renames', `Its ${noun} was ${before}, and is now ${after}.`, noun, before, after)
  }
  if (written.after.deprecated && !written.before.deprecated)
    log.add(site, 'safe', 'It is now deprecated.', 'deprecated')
}

function versionHeaderOf({ parameters }: DescribedOperation) {
  return parameters.find((parameter) => parameter.in === 'header' && parameter.name === 'accept-version')
}

/** The versions of a route are the examples of its `Accept-Version` header. */
function versionsOf(operation: DescribedOperation): unknown[] {
  const schema = versionHeaderOf(operation)?.schema
  return isPlainObject(schema) && Array.isArray(schema.examples) ? schema.examples : []
}

/** The header is optional where the path also has a route with no version. */
function mergesVersions(operation: DescribedOperation): boolean {
  const { length } = versionsOf(operation)
  return length > 1 || (length === 1 && !versionHeaderOf(operation)!.isRequired)
}

function compareVersions(log: ChangeLog, site: Site, { before, after }: Versions<unknown[]>): void {
  for (const version of before.filter((each) => !after.includes(each)))
    log.add(site, 'breaks', `Version ${version} is gone.`, 'lost version', version)
  for (const version of after.filter((each) => !before.includes(each)))
    log.add(site, 'safe', `Version ${version} is new.`, 'new version', version)
}

function compareBodies(
  log: ChangeLog,
  site: Site,
  bodies: Versions<DescribedBody | undefined>,
  direction: Direction,
): void {
  const { before, after } = bodies
  if (!after) {
    if (before)
      log.add(
        site,
        'breaks',
        direction === 'input' ? 'It is no longer read.' : 'It is no longer sent.',
        'lost',
      )
    return
  }
  const { sent, taken } = byRole(bodies, direction)
  const verdict = taken?.isRequired && !sent?.isRequired ? 'breaks' : 'safe'
  const state = after.isRequired ? 'required' : 'optional'
  if (!before) return log.add(site, verdict, `It is new, and ${state}.`, 'new', state)
  if (before.isRequired !== after.isRequired) log.add(site, verdict, `It is now ${state}.`, state)
  compareContent(log, site, { before: before.content, after: after.content }, direction)
  log.addUnknownFields(site, { before: before.written, after: after.written }, ['required', 'content'])
}
