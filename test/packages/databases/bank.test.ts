import { fork } from 'node:child_process'
import { setTimeout } from 'node:timers/promises'
import t, { type Test } from 'tap'
import type { Transfer } from './bank/bank.js'
import { mysqlVault, postgresVault, type Vault } from './bank/vault.js'

// For a long run: BANK_TRANSFERS=20000 npm run test:databases -- bank.test.ts
const TRANSFERS = Number(process.env.BANK_TRANSFERS ?? 400)
const ACCOUNTS = 12
const OPENING_BALANCE = 200
const CLIENTS = 16
const TRANSFERS_PER_FAULT = 15

const VAULTS = { pg: postgresVault, 'postgres.js': postgresVault, mysql2: mysqlVault }
const OUTCOMES: Record<number, string> = {
  201: 'acknowledged',
  409: 'overdrawn',
  500: 'failed',
  504: 'unknown',
}

function seeded(seed: number): (below: number) => number {
  return (below) => (seed = (seed * 48271) % 2147483647) % below
}

async function startServer(t: Test, driver: string, { url }: Vault) {
  const env = { PATH: process.env.PATH, BANK_DRIVER: driver, BANK_URL: url }
  const child = fork('test/packages/databases/bank/serve.ts', { env, execArgv: ['--import=tsx'] })
  t.teardown(() => void child.kill())
  const address = await new Promise((resolve, reject) => child.once('message', resolve).once('exit', reject))
  return { child, transfers: `${address}/transfers` }
}

async function send(url: string, transfer: Transfer): Promise<string> {
  const headers = { 'content-type': 'application/json' }
  const answer = await fetch(url, { method: 'POST', headers, body: JSON.stringify(transfer) })
  const body = await answer.text()
  return OUTCOMES[answer.status] ?? `${answer.status} ${body}`
}

t.setTimeout(180_000 + TRANSFERS * 200)
for (const [driver, openVault] of Object.entries(VAULTS)) {
  t.test(
    `a bank on ${driver} loses no money while its connections die`,
    { timeout: 120_000 + TRANSFERS * 60 },
    async (t) => {
      const vault = await openVault()
      t.teardown(() => vault.drop())
      await vault.query(
        'create table accounts (id int primary key, balance int not null check (balance >= 0))',
      )
      // The ticket is not unique, so that a transfer which ran twice would show.
      await vault.query(
        'create table entries (id serial primary key, ticket int, payer int, payee int, amount int)',
      )
      for (let id = 0; id < ACCOUNTS; id++)
        await vault.query(`insert into accounts values (${id}, ${OPENING_BALANCE})`)
      const servers = [await startServer(t, driver, vault), await startServer(t, driver, vault)]

      const random = seeded(20)
      const outcomes: string[] = []
      let [sent, ended, sabotaged] = [0, 0, 0]
      async function endOne(): Promise<void> {
        await setTimeout(random(10))
        const connections = await vault.connections()
        if (connections.length > 0 && (await vault.end(connections[random(connections.length)]!))) ended++
      }
      let faults = Promise.resolve()
      async function client(): Promise<void> {
        while (sent < TRANSFERS) {
          const ticket = sent++
          if (ticket % TRANSFERS_PER_FAULT === 0) faults = faults.then(endOne)
          const payer = random(ACCOUNTS)
          const payee = (payer + 1 + random(ACCOUNTS - 1)) % ACCOUNTS
          const way = (['lock', 'increment', 'drizzle'] as const)[random(3)]!
          const transfer = { ticket, payer, payee, amount: 1 + random(60), way, fails: random(10) === 0 }
          if (transfer.fails) sabotaged++
          outcomes[ticket] = await send(servers[random(2)]!.transfers, transfer)
        }
      }
      await Promise.all(Array.from({ length: CLIENTS }, client))
      await faults

      const entries = await vault.query('select * from entries')
      const times = outcomes.map(() => 0)
      const expected = Array<number>(ACCOUNTS).fill(OPENING_BALANCE)
      for (const { ticket, payer, payee, amount } of entries) {
        times[ticket!]!++
        expected[payer!]! -= amount!
        expected[payee!]! += amount!
      }
      const allowed: Record<string, number[]> = {
        acknowledged: [1],
        overdrawn: [0],
        failed: [0],
        unknown: [0, 1],
      }
      const wrong = outcomes.flatMap((outcome, ticket) =>
        allowed[outcome]?.includes(times[ticket]!) ? [] : [{ ticket, outcome, times: times[ticket] }],
      )
      t.strictSame(wrong, [], 'every acknowledged transfer is there once, and no refused one is')
      const balances = (await vault.query('select balance from accounts order by id')).map(
        ({ balance }) => balance!,
      )
      t.strictSame(balances, expected, 'each balance follows from the entries')
      t.equal(
        balances.reduce((sum, each) => sum + each),
        ACCOUNTS * OPENING_BALANCE,
        'the total is unchanged',
      )

      // Time for the servers to hear of the last connection's end.
      await setTimeout(300)
      t.equal(await vault.openTransactions(), 0, 'no transaction is left open')
      for (const { child, transfers } of servers) {
        t.equal(child.exitCode, null, 'the process lives')
        const answer = await fetch(`${transfers}/pool`, { signal: AbortSignal.timeout(30_000) })
        t.equal(answer.status, 200, 'its pool is whole')
      }

      const count = (outcome: string) => outcomes.filter((each) => each === outcome).length
      t.ok(
        count('acknowledged') > TRANSFERS / 3 && ended > 0 && sabotaged > 0,
        'there was both work and harm',
      )
      const committed = outcomes.filter(
        (outcome, ticket) => outcome === 'unknown' && times[ticket] === 1,
      ).length
      const counts = Object.values(OUTCOMES).map((outcome) => `${count(outcome)} ${outcome}`)
      t.comment(`${driver}: ${counts.join(', ')} (${committed} of them committed)`)
      t.comment(`${ended} connections ended, ${sabotaged} transfers told to fail`)
    },
  )
}
