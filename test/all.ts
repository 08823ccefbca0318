import { availableParallelism } from 'node:os'
import t from 'tap'
import { findTestFiles } from '../scripts/find-test-files.js'
import { withoutTap } from './cli/project.js'

// Loading the plugin, Fastify and the type checker costs more than most files' tests, so folders share processes.

/** Groups of about equal time. Every other folder is in one more. */
const shared = [
  ['codec', 'reflection'],
  ['examples', 'model', 'truth'],
  ['cli', 'diff', 'loading'],
]

// Each folder of test/packages has its own dependencies, and its own npm script.
const files = findTestFiles('test', ['test/packages'])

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
