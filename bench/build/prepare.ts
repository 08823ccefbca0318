import { join } from 'node:path'
import { checkAnswer } from '../harness/send.js'
import { type Build, withServer } from '../harness/server.js'
import { largeAppExchanges } from '../workloads/large-app.js'
import { smallAppExchanges } from '../workloads/small-app.js'
import { type AppName, buildApp, type Size } from './build-app.js'
import { compile } from './compile.js'

const builds = new Map<string, Build>()
let probe: string | undefined

/** Builds an app, once a run. Nothing is measured that has not first given the answers expected of all. */
export async function prepare(app: AppName, size: Size = 'small'): Promise<Build> {
  const name = `${app}-${size}`
  const known = builds.get(name)
  if (known) return known

  console.error(`Building and checking ${name}`)
  probe ??= join(compile('probe', 'probe'), 'dist/probe.js')
  const build = { name, folder: buildApp(app, size), probe }
  await withServer(build, async (server) => {
    for (const exchange of size === 'small' ? smallAppExchanges : largeAppExchanges(size)) {
      await checkAnswer(server, exchange)
    }
  })
  builds.set(name, build)
  return build
}
