import { npmVersion } from 'drizzle-orm/version'
import { UnsupportedDrizzleError } from '../errors.js'

/** Version 1 describes its columns differently, so that no value would be checked. */
export function checkDrizzleVersion(): void {
  if (!npmVersion.startsWith('0.')) throw new UnsupportedDrizzleError(npmVersion)
}
