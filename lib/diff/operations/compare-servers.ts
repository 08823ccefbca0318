import type { ApiDocument } from '../document/api-document.js'
import type { JsonObject } from '../document/json.js'
import { type ChangeLog, readBoth, type Site, type Versions } from './change-log.js'

/** Each address that callers had must still be served. */
export function compareServers(log: ChangeLog, site: Site, written: Versions<unknown>): void {
  const ownSite = { ...site, place: 'servers' }
  const servers = readBoth(log, written, serversByUrl)
  const added = [...servers.after.keys()].filter((url) => !servers.before.has(url))
  for (const [url, before] of servers.before) {
    const after = servers.after.get(url)
    if (after) {
      log.addUnknownFields({ ...ownSite, path: url }, { before, after }, ['url'])
      continue
    }
    const successor = added.find((other) => mayBeOneAddress(url, other))
    if (successor)
      log.add(
        ownSite,
        'cannot-tell',
        `${url} is now ${successor}, which may be the same address.`,
        url,
        successor,
      )
    else log.add(ownSite, 'breaks', `The server ${url} is gone.`, 'lost server', url)
  }
  for (const url of added) log.add(ownSite, 'safe', `The server ${url} is new.`, 'new server', url)
}

function serversByUrl(written: unknown, document: ApiDocument): Map<string, JsonObject> {
  const servers = document.list(written, 'servers').map((server) => document.object(server, 'each server'))
  const urlOf = ({ url }: JsonObject): string => document.text(url, "a server's url").replace(/(?<=.)\/$/, '')
  return servers.length > 0 ? new Map(servers.map((server) => [urlOf(server), server])) : new Map([['/', {}]])
}

/** `/v1` is on whichever host served the document, and a `{variable}` may stand for anything. */
function mayBeOneAddress(one: string, other: string): boolean {
  if (`${one}${other}`.includes('{')) return true
  const pathOf = (url: string): string => url.replace(/^\w+:\/\/[^/]*/, '') || '/'
  return pathOf(one) === other || pathOf(other) === one
}
