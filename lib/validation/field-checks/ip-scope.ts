import { once } from '../once.js'

const PUBLIC = new Set(['unicast', 'amt', 'as112', 'as112v6'])
const PRIVATE = new Set(['private', 'carrierGradeNat', 'uniqueLocal', 'deprecatedSiteLocal'])

const library = once(async () => (await import('ipaddr.js')).default)

/** Where an address can be reached from. `::ffff:10.0.0.1` counts as the IPv4 address that it holds. */
export async function ipScope(text: string): Promise<'public' | 'private' | 'reserved' | undefined> {
  const ipaddr = await library()
  if (!ipaddr.isValid(text)) return undefined
  const address = ipaddr.process(text)
  const range = address.range()
  if (PRIVATE.has(range)) return 'private'
  // The library calls unassigned IPv6 space unicast too.
  const assigned = address.kind() === 'ipv4' || address.match(ipaddr.parseCIDR('2000::/3'))
  return assigned && PUBLIC.has(range) ? 'public' : 'reserved'
}
