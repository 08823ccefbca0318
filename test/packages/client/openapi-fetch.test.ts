import { spawnSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import t from 'tap'
import { startShop } from '../../examples/start-example.js'
import { startApp } from '../../harness/start-app.js'
import { NoSuchShow, TicketController } from './ticket-controller.js'

function run(script: string, ...args: string[]) {
  const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' } as const
  const { status, stdout, stderr } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], options)
  return { status, output: stdout + stderr }
}

const generate = (document: string, name: string) =>
  run(
    'openapi-typescript/bin/cli.js',
    document,
    '-o',
    `generated/openapi-typescript/${name}.ts`,
    '--default-non-nullable=false',
  )

const folder = new URL('generated/openapi-typescript/', import.meta.url)
t.test('generated clients', async (t) => {
  t.teardown(() => rmSync(folder, { recursive: true, force: true }))
  const { origin } = await startShop(t)
  const tickets = await startApp(t, {
    controllers: [TicketController],
    errors: [[NoSuchShow, 404]],
    tsconfig: new URL('../../tsconfig.json', import.meta.url),
  })

  await t.test('clients generated from the documents compile', async (t) => {
    mkdirSync(folder, { recursive: true })
    writeFileSync(new URL('tickets.json', folder), JSON.stringify(tickets.openapi()))
    for (const generated of [
      generate(`${origin}/api/openapi.json`, 'shop'),
      generate('generated/openapi-typescript/tickets.json', 'tickets'),
    ])
      t.equal(generated.status, 0, 'the types are generated', generated)
    t.strictSame(run('typescript/lib/tsc.js'), { status: 0, output: '' }, 'the clients compile')
  })

  await t.test('a client tells error bodies apart by status', async (t) => {
    const address = await tickets.listen({ host: '127.0.0.1', port: 0 })
    const { bookTickets } = await import('./book-tickets.js')
    t.equal(await bookTickets(address, 'Tosca', 2), '2 booked')
    t.equal(await bookTickets(address, 'Tosca', 3), ' 12.50 due')
    t.equal(await bookTickets(address, 'Tosca', 5), '4 left')
    t.equal(await bookTickets(address, 'Aida', 1), 'Aida is not on')
    t.match(await bookTickets(address, 'Tosca', 1.5), /^seats must be/)
  })

  await t.test("the shop's client manages a user", async (t) => {
    const { manageUser } = await import('./manage-user.js')
    t.strictSame(await manageUser(origin), {
      names: ['Kim'],
      age: 31,
      errors: ['email must be a valid email address'],
      deleted: 204,
      gone: 'User not found',
    })
  })
})
