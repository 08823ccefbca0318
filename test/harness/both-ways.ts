import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import type { FastifyInstance } from 'fastify'
import type { Test } from 'tap'
import { manifestModule } from '../../lib/cli/manifest-module.js'
import { findUp, portablePath } from '../../lib/files/paths.js'
import { locate } from '../../lib/loading/inspect-class.js'
import { openCatalog } from '../../lib/loading/open-catalog.js'
import type { Class } from '../../types/class.js'
import { type Setup, startApp } from './start-app.js'

interface Options extends Record<string, unknown> {
  controllers: Class[]
  dtos?: Class[]
}

export interface Said {
  code: string
  text: string
}

/** The `manifest` option for these classes, as `build --module` writes it, without a second run of the compiler. */
export async function manifestOf({ controllers, dtos = [] }: Options): Promise<object> {
  const catalog = await openCatalog(controllers, { cache: true })
  const ids = [
    ...(await catalog.identify(controllers, 'controller')),
    ...(await catalog.identify(dtos, 'dto')),
  ]
  catalog.close()
  const only = <Entry>(table: Record<string, Entry>) =>
    Object.fromEntries(Object.entries(table).filter(([id]) => ids.includes(id)))
  const { manifest } = catalog
  const root = path.dirname(findUp('tsconfig.json', path.dirname(locate(controllers)[0]!.file))!)
  const folder = mkdtempSync(path.join(tmpdir(), 'manifest-'))
  const file = path.join(folder, 'manifest.mjs')
  const content = { ...manifest, controllers: only(manifest.controllers), dtos: only(manifest.dtos) }
  try {
    const stored = { ...content, root: portablePath(folder, root), files: {} }
    writeFileSync(
      file,
      manifestModule(stored, file, (source) => source),
    )
    return (await import(pathToFileURL(file).href)).default
  } finally {
    rmSync(folder, { recursive: true })
  }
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
    const { app, warnings } = await startWatched(t, options, setup)
    await check(t, app, warnings)
  })
  await t.test('from a manifest', async (t) => {
    const { app, warnings } = await startWatched(
      t,
      { ...options, manifest: await manifestOf(options) },
      setup,
    )
    await check(t, app, warnings)
  })
}
