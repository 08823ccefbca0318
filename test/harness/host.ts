import { appendFileSync } from 'node:fs'
import type { Test } from 'tap'

/** test/packages/hosts/hosts.ts says what each of them is. */
export type HostName =
  'plain' | 'http2' | 'commonjs' | 'bundle' | 'otel' | 'sentry' | 'lowest' | 'second-copy'

/** The host that runs the tests against the packed package. Under `npm test`, which tests lib/, there is none. */
export const host = process.env.TEST_HOST as HostName | undefined

/** The plugin's options that the host needs in every app, such as the manifest of a bundle. */
export const hostOptions: { manifest?: object } = {}

/**
 * Whether there is a reason to leave out what follows under this host. The run of the hosts counts and prints it.
 *
 * @example
 * if (doesNotApply(t, { http2: 'HTTP/2 has no Connection header' })) return
 */
export function doesNotApply(t: Test, reasons: Partial<Record<HostName | 'everyHost', string>>): boolean {
  const reason = host && (reasons[host] ?? reasons.everyHost)
  if (!reason) return false
  t.comment(`does not apply: ${reason}`)
  appendFileSync(process.env.TEST_HOST_REASONS!, `${reason}\n`)
  return true
}
