// Writes the clients that the examples' tests use. Run it after a change to an example, or to lib/client/.

import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'

const clients = {
  shop: ['examples/shop/app.ts'],
  'shop-staff': ['examples/shop/app.ts', '--audience', 'staff'],
  conduit: ['examples/conduit/app.ts'],
}

// Making an app ready creates its database.
const folder = mkdtempSync(path.join(tmpdir(), 'example-clients-'))
try {
  for (const [name, args] of Object.entries(clients)) {
    const command = [
      '--import=tsx',
      'lib/cli/main.ts',
      'client',
      ...args,
      '-o',
      `test/examples/clients/${name}.ts`,
    ]
    const env = { ...process.env, DATABASE_FILE: path.join(folder, `${name}.db`), POSTGRES_URL: '' }
    execFileSync(process.execPath, [...command, ...process.argv.slice(2)], { env, stdio: 'inherit' })
  }
} finally {
  rmSync(folder, { recursive: true })
}
