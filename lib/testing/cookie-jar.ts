import { parseSetCookie, type SetCookie } from 'cookie'

interface StoredCookie {
  name: string
  value: string
  path: string
  domain: string
  /** It had no `Domain`, so subdomains do not get it. */
  isHostOnly: boolean
  expiresAt: number
}

const maxCookieLength = 4096

/** The cookies that one app has set. `Secure` and `SameSite` withhold none, since a test has no TLS and no other site. */
export class CookieJar {
  readonly #cookies = new Map<string, StoredCookie>()

  /** Keeps the `Set-Cookie` headers of the answer to `url`. */
  store(url: URL, headers: string[]): void {
    for (const header of headers) {
      // A browser ignores an `Expires` that is no date, but `new Date('0')` is in the year 2000.
      const withoutBadDate = header.replace(/;\s*expires=[^:;]*(?=;|$)/i, '')
      const cookie = parseSetCookie(withoutBadDate, { decode: (text) => text })
      if (!isAccepted(cookie, url)) continue
      const { name, value = '' } = cookie
      const domain = domainOf(cookie) ?? url.hostname
      const isHostOnly = !cookie.domain
      const path = cookie.path?.startsWith('/') ? cookie.path : folderOf(url.pathname)
      this.#cookies.set(`${name};${domain};${isHostOnly};${path}`, {
        name,
        value,
        path,
        domain,
        isHostOnly,
        expiresAt: expiryOf(cookie),
      })
    }
  }

  /** The `Cookie` header for `url`. A cookie of the request's own header wins over a stored one of that name. */
  headerFor(url: URL, ownHeader: string | undefined): string {
    const own = ownHeader ? ownHeader.split(/;\s*/) : []
    const stored = [...this.#cookies.values()]
      .filter(({ path, expiresAt }) => expiresAt > Date.now() && isWithin(url.pathname, path))
      .filter(({ domain, isHostOnly }) =>
        isHostOnly ? url.hostname === domain : isUnder(url.hostname, domain),
      )
      .filter(({ name }) => !own.some((pair) => pair.startsWith(`${name}=`)))
      .sort((one, other) => other.path.length - one.path.length)
    return [...own, ...stored.map(({ name, value }) => `${name}=${value}`)].join('; ')
  }
}

/** Whether a browser would keep the cookie. */
function isAccepted(cookie: SetCookie, url: URL): boolean {
  const { name, value = '', secure, sameSite, path } = cookie
  const domain = domainOf(cookie)
  if (name.length + value.length > maxCookieLength) return false
  if (domain && !isUnder(url.hostname, domain)) return false
  if (/^__Host-/i.test(name) && (domain || path !== '/')) return false
  const mustBeSecure = /^__(Host|Secure)-/i.test(name) || sameSite === 'none'
  return secure === true || !mustBeSecure
}

function domainOf({ domain }: SetCookie): string | undefined {
  return domain?.replace(/^\./, '').toLowerCase() || undefined
}

function isUnder(hostname: string, domain: string): boolean {
  return hostname === domain || hostname.endsWith(`.${domain}`)
}

function expiryOf({ maxAge, expires }: SetCookie): number {
  if (maxAge !== undefined) return Date.now() + maxAge * 1000
  return expires?.getTime() ?? Infinity
}

/** A cookie with no `Path` that `/auth/login` sets belongs to `/auth`. */
function folderOf(pathname: string): string {
  return pathname.slice(0, pathname.lastIndexOf('/')) || '/'
}

function isWithin(pathname: string, cookiePath: string): boolean {
  const folder = cookiePath.endsWith('/') ? cookiePath : `${cookiePath}/`
  return pathname === cookiePath || pathname.startsWith(folder)
}
