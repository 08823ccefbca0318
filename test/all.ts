import { readdirSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import path from 'node:path'
import t from 'tap'
import { withoutTap } from './cli/project.js'

// Loading the plugin, Fastify and the validators costs more than most files' tests, so a folder shares a process.

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts') && !/\/(?:node_modules|\.tap)\//.test(file))
  .toSorted()

/** These build the package, once for both. */
const joined: Record<string, string> = { 'test/cli': 'test/loading' }

const groups = new Map<string, string[]>()
for (const file of files) {
  const folder = path.posix.dirname(file).split('/', 2).join('/')
  const group = file.endsWith('.alone.test.ts') ? file : (joined[folder] ?? folder)
  groups.set(group, [...(groups.get(group) ?? []), file])
}

const slowest = ['test/loading', 'test/http']
t.jobs = availableParallelism()
for (const group of new Set([...slowest, ...groups.keys()])) {
  const args = ['--import=tsx', 'test/harness/run-files.ts', ...groups.get(group)!]
  void t.spawn(...withoutTap(process.execPath, args), { timeout: 900_000 }, group)
}
