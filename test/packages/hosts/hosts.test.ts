import { existsSync, readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import t, { type Test } from 'tap'
import { cleanEnv, output, withoutTap } from '../../cli/project.js'
import { copyOfCheckout, pack, temporaryFolder } from '../install/installation.js'
import { HostApp } from './host-app.js'
import { type Host, hosts } from './hosts.js'
import { testFiles, testsThatImportLib } from './test-files.js'

// `HOSTS=http2,otel HOST_FILES=uploads npm run test:hosts` runs only those hosts, and only the files whose paths match.
const chosenHosts = process.env.HOSTS?.split(',') ?? Object.keys(hosts)
const chosenFiles = testFiles.filter((file) => new RegExp(process.env.HOST_FILES ?? '').test(file))

t.setTimeout(1_800_000)
const home = temporaryFolder(t)
await output(home.run('tar', ['-xf', await pack(copyOfCheckout(home.path('checkout')))]))
const apps = new Map<string, HostApp>()

function appOf({ folder }: Host): HostApp {
  if (!apps.has(folder)) apps.set(folder, new HostApp(home.path(folder), home.path('package')))
  return apps.get(folder)!
}

async function runUnder(t: Test, name: string, host: Host): Promise<void> {
  const app = appOf(host)
  const command = await host.prepare(app)
  const reasonsFile = home.path(`${name}.reasons`)
  const env = { ...cleanEnv, TEST_HOST: name, TEST_HOST_REASONS: reasonsFile, TAP_TIMEOUT: '400' }
  const run = (title: string, files: string[]) =>
    t.spawn(
      ...withoutTap(process.execPath, [...command, ...files]),
      { cwd: app.folder, env, timeout: 900_000 },
      title,
    )

  const alone = chosenFiles.filter((file) => file.endsWith('.alone.test.ts'))
  const together = chosenFiles.filter((file) => !alone.includes(file))
  // A proof also looks at what the other files have done.
  if (!process.env.HOST_FILES) together.push(`test/proofs/${name}.proof.ts`)
  if (together.length > 0) await run('the files that share a process', together)
  for (const file of alone) await run(file, [file])

  const reasons = existsSync(reasonsFile) ? readFileSync(reasonsFile, 'utf8').trimEnd().split('\n') : []
  reasons.push(...testsThatImportLib.map(() => 'the file imports lib/, which the package does not hold'))
  const { pass, fail } = t.assertTotals
  t.comment(`host ${name}: ${pass} assertions passed, ${fail} failed, ${reasons.length} parts do not apply`)
  for (const reason of new Set(reasons))
    t.comment(`host ${name}: ${reasons.filter((each) => each === reason).length} × ${reason}`)
}

t.jobs = Number(process.env.HOST_JOBS ?? availableParallelism())
for (const name of chosenHosts) {
  if (!Object.hasOwn(hosts, name)) throw new Error(`${name} is not among: ${Object.keys(hosts).join(', ')}`)
  t.test(name, { timeout: 1_200_000 }, (t) => runUnder(t, name, hosts[name as keyof typeof hosts]))
}
