import { statSync } from 'node:fs'
import { join } from 'node:path'
import { compile } from './compile.js'
import { controllerSources } from './controller-sources.js'
import { resourcesFor } from './resources.js'
import { routeSources } from './route-sources.js'
import { root, run } from './run.js'

/** `ours` starts from a manifest. `source` is the same compiled app without one, so it starts the compiler. */
export const appNames = ['ours', 'source', 'baseline', 'typia', 'nest', 'tsoa'] as const
export type AppName = (typeof appNames)[number]

/** The written app, or a generated one with this many operations. The peers have only the first. */
export type Size = 'small' | 100 | 1000

export const isOurs = (app: AppName): boolean => app === 'ours' || app === 'source'
export const isPeer = (app: AppName): boolean => app === 'typia' || app === 'nest' || app === 'tsoa'

/** Returns the folder that holds the app's `dist/server.js`. */
export function buildApp(app: AppName, size: Size): string {
  if (isPeer(app)) return buildPeer(app)
  const generate = isOurs(app) ? controllerSources : routeSources
  const sources = size === 'small' ? {} : generate(resourcesFor(size))
  const folder = compile(`${app}-${size}`, isOurs(app) ? 'ours' : 'baseline', sources)
  if (app === 'ours') run(folder, process.execPath, join(root, 'dist/lib/cli/main.js'), 'build')
  return folder
}

function buildPeer(app: AppName): string {
  // typia has a package of its own, so that the closest race needs no other peer installed.
  const isApart = app === 'typia'
  const peers = join(root, 'bench/peers', isApart ? app : '')
  const changedAt = (file: string) => statSync(join(peers, file), { throwIfNoEntry: false })?.mtimeMs ?? 0
  if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
    run(peers, 'npm', 'ci', '--ignore-scripts')
  }
  run(peers, 'npm', 'run', '--silent', isApart ? 'build' : `build:${app}`)
  return join(root, 'bench/peers', app)
}
