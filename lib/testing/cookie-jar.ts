import { parseSetCookie, type SetCookie } from 'cookie'

interface StoredCookie {
  name: string
  value: string
  path: string
  expiresAt: number
}

/** The cookies that one app has set. `Domain`, `Secure` and `SameSite` are ignored, since there is only that app. */
export class CookieJar {
  readonly #cookies = new Map<string, StoredCookie>()

  /** Keeps the `Set-Cookie` headers of the answer to `url`. */
  store(url: URL, headers: string[]): void {
    for (const header of headers) {
      const cookie = parseSetCookie(header, { decode: (text) => text })
      const { name, value = '' } = cookie
      const path = cookie.path?.startsWith('/') ? cookie.path : folderOf(url.pathname)
      this.#cookies.set(`${name};${path}`, { name, value, path, expiresAt: expiryOf(cookie) })
    }
  }

  /** The `Cookie` header for `url`. A cookie of the request's own header wins over a stored one of that name. */
  headerFor(url: URL, ownHeader: string | undefined): string {
    const own = ownHeader ? ownHeader.split(/;\s*/) : []
    const stored = [...this.#cookies.values()]
      .filter(({ path, expiresAt }) => expiresAt > Date.now() && isWithin(url.pathname, path))
      .filter(({ name }) => !own.some((pair) => pair.startsWith(`${name}=`)))
      .sort((one, other) => other.path.length - one.path.length)
    return [...own, ...stored.map(({ name, value }) => `${name}=${value}`)].join('; ')
  }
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
