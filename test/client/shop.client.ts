import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import t from 'tap'
import { startShop } from '../examples/start-example.js'

function run(script: string, ...args: string[]) {
  const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' } as const
  const { status, stdout, stderr } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], options)
  return { status, output: stdout + stderr }
}

t.test("a client generated from the shop's document compiles, and manages a user", async (t) => {
  const { origin } = await startShop(t)
  t.teardown(() => rmSync(new URL('generated', import.meta.url), { recursive: true, force: true }))
  const options = ['-o', 'generated/shop.ts', '--default-non-nullable=false']
  const generated = run('openapi-typescript/bin/cli.js', `${origin}/api/openapi.json`, ...options)
  t.equal(generated.status, 0, 'the types are generated', generated)
  t.strictSame(run('typescript/lib/tsc.js'), { status: 0, output: '' }, 'the client compiles')

  const { manageUser } = await import('./manage-user.js')
  t.strictSame(await manageUser(origin), {
    names: ['Kim'],
    age: 31,
    errors: ['email must be a valid email address'],
    deleted: 204,
    gone: 'User not found',
  })
})
