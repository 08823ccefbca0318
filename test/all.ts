import { readdirSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import t from 'tap'
import { withoutTap } from './cli/project.js'

// Loading the plugin, Fastify and the type checker costs more than most files' tests, so folders share processes.

/** Groups of about equal time. Every other folder is in one more. */
const shared = [
  ['codec', 'reflection'],
  ['examples', 'model', 'truth'],
  ['cli', 'loading'],
]

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts') && !/\/(?:node_modules|\.tap)\//.test(file))
  .toSorted()

const others = 'the other folders'
const groups = new Map<string, string[]>([others, ...shared.map(String)].map((name) => [name, []]))
for (const file of files) {
  const folders = shared.find((names) => names.includes(file.split('/')[1]!))
  const group = file.endsWith('.alone.test.ts') ? file : String(folders ?? others)
  groups.set(group, [...(groups.get(group) ?? []), file])
}

t.jobs = availableParallelism()
for (const [group, members] of groups) {
  const args = ['--import=tsx', 'test/harness/run-files.ts', ...members]
  void t.spawn(...withoutTap(process.execPath, args), { timeout: 900_000 }, group)
}
