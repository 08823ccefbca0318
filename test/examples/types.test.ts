import { spawnSync } from 'node:child_process'
import t from 'tap'

t.test('the examples, and the tests that use their clients, compile under strict', async (t) => {
  const { status, stdout } = spawnSync(
    process.execPath,
    ['node_modules/typescript/lib/tsc.js', '-p', 'test/examples/tsconfig.check.json', '--strict'],
    { cwd: new URL('../..', import.meta.url), encoding: 'utf8' },
  )
  t.strictSame({ status, stdout }, { status: 0, stdout: '' })
})
