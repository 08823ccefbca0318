import { spawnSync } from 'node:child_process'
import t from 'tap'

t.test('the examples compile under strict', async (t) => {
  const { status, stdout } = spawnSync(
    process.execPath,
    ['node_modules/typescript/lib/tsc.js', '-p', 'examples', '--strict'],
    { cwd: new URL('../..', import.meta.url), encoding: 'utf8' },
  )
  t.strictSame({ status, stdout }, { status: 0, stdout: '' })
})
