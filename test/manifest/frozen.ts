import { readFileSync, rmSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type { Test } from 'tap'
import { Project } from '../cli/project.js'

/** Lays out a compiled app with the manifests that a release wrote for it. Later releases must open them: never write them again. */
export async function frozenApp(t: Test, format: number, name: string) {
  const fixture = (file: string): string =>
    readFileSync(new URL(`./fixtures/format-${format}/${file}`, import.meta.url), 'utf8')
  const stored = fixture('manifest.json')
  // Inside this checkout, where the app finds its packages.
  const home = fileURLToPath(new URL('../../.tap/fixtures', import.meta.url))
  const { folder } = new Project(`${home}/format-${format}-${process.pid}`).write({
    'package.json': '{ "type": "module" }',
    [`${name}.js`]: fixture(`${name}.js.txt`),
    'manifest.js': fixture('manifest.js.txt'),
    'phalcon-openapi.manifest.json': stored,
  })
  t.teardown(() => rmSync(folder, { recursive: true }))
  const load = (file: string) => import(pathToFileURL(`${folder}/${file}`).href)
  return { folder, stored, exports: await load(`${name}.js`), module: (await load('manifest.js')).default }
}
