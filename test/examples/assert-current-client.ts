import { readFileSync } from 'node:fs'
import type { Test } from 'tap'
import { generateClient } from '../../lib/client/generate-client.js'

/** What `phalcon-openapi client --check` does, without starting the app once more. */
export function assertCurrentClient(t: Test, name: string, document: object): void {
  const stored = readFileSync(new URL(`clients/${name}.ts`, import.meta.url), 'utf8')
  const current = generateClient(document, ({ place, problem }) => t.fail(`${place}: ${problem}`))
  t.ok(
    stored.replaceAll('\r\n', '\n') === current,
    `clients/${name}.ts is current; if not, \`npm run clients\``,
  )
}
