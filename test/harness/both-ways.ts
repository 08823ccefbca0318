import type { FastifyInstance } from 'fastify'
import type { Test } from 'tap'
import { doesNotApply, host, hostOptions } from './host.js'
import { type Setup, startApp } from './start-app.js'

type Options = Record<string, unknown>

// It imports lib/, which the hosts do not have. Neither a compiler nor a bundler follows a variable.
const manifestWriter = './write-manifest-module.js'

export interface Said {
  code: string
  text: string
}

/** The `manifest` option for the classes of these options. */
export async function manifestOf(options: Options): Promise<object> {
  if (hostOptions.manifest) return hostOptions.manifest
  const { writeManifestModule } = await import(manifestWriter)
  return writeManifestModule(options)
}

/** A ready app, and the warnings that it gave. */
export async function startWatched(t: Test, options: object, setup: Setup = {}) {
  const warnings: Said[] = []
  const write = (line: string): void => {
    const { level, code, msg } = JSON.parse(line)
    if (level === 40) warnings.push({ code, text: msg })
  }
  const server = { ...setup.server, logger: { level: 'warn', stream: { write } } }
  return { app: await startApp(t, options, { ...setup, server }), warnings }
}

/** Runs `check` on an app that reads its types from source, and on one that reads them from a manifest. */
export async function bothWays(
  t: Test,
  options: Options,
  check: (t: Test, app: FastifyInstance, warnings: Said[]) => unknown,
  setup?: Setup,
): Promise<void> {
  await t.test('from source', async (t) => {
    if (doesNotApply(t, { bundle: 'a bundle cannot start from source' })) return
    const { app, warnings } = await startWatched(t, options, setup)
    await check(t, app, warnings)
  })
  await t.test('from a manifest', async (t) => {
    if (host !== 'bundle' && doesNotApply(t, { everyHost: 'the bundle runs this from a manifest' })) return
    const manifest = await manifestOf(options)
    const { app, warnings } = await startWatched(t, { ...options, manifest }, setup)
    await check(t, app, warnings)
  })
}
