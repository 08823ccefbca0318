import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { root, run } from './run.js'

/** Release 0.1. */
export const releasedCommit = '1737e17'

/** A built copy of that commit: the folder that `BENCH_RELEASED` names, or else one that is made once. */
export function releasedPackage(): string {
  if (process.env.BENCH_RELEASED) return process.env.BENCH_RELEASED
  const folder = join(root, 'bench/generated/released')
  if (existsSync(join(folder, 'dist/lib/index.d.ts'))) return folder
  mkdirSync(folder, { recursive: true })
  run(root, 'git', 'archive', '--output', join(folder, 'source.tar'), releasedCommit)
  run(folder, 'tar', '-xf', 'source.tar')
  run(folder, 'npm', 'ci', '--ignore-scripts')
  run(folder, 'npm', 'run', '--silent', 'build')
  return folder
}
