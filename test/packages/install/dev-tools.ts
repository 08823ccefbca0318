import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import type { Test } from 'tap'
import { cleanEnv, Project, withoutTap } from '../../cli/project.js'
import { shop, shopAnswers } from '../../cli/shop.js'
import { Manual } from '../../docs/manual.js'
import type { Context } from './context.js'
import { npm, projectFiles } from './installation.js'
import { checkout } from './installation.js'
import { manualCommands, shellFor, typeLines, withServer } from './manual-commands.js'

const vitestFile = (controllers: string, imports = ''): string => `
import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { expect, test, vi } from 'vitest'
import { CreateUser } from '../src/dto/index.js'
${imports}

test('the action gets the class that the test holds', { timeout: 120_000 }, async () => {
  vi.spyOn(CreateUser.prototype, 'greet').mockReturnValue('Spied')
  const app = Fastify({ pluginTimeout: 0 })
  await app.register(phalconStyleOpenApi, { title: 'Shop', version: '1.0.0', controllers: ${controllers} })
  const post = (payload: object) => app.inject({ method: 'POST', url: '/users', payload })
  expect((await post({ name: 'Ada', email: 'ada@example.com', age: 36 })).json().greeting).toBe('Spied')
  const bad = await post({ name: 'A', email: 'none', age: 1.5, addresses: [{ zip: 'x' }] })
  expect([bad.statusCode, bad.json()]).toEqual(${JSON.stringify(shopAnswers.bad)})
  expect(JSON.stringify(app.openapi())).toBe(process.env.DOCUMENT)
})
`

const postsNumber = `
import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { PartController } from './controller.js'

const app = Fastify({ pluginTimeout: 0 })
await app.register(phalconStyleOpenApi, { title: 'Parts', version: '1', controllers: [PartController] })
const { statusCode } = await app.inject({ method: 'POST', url: '/parts', body: { name: 7 } })
console.log('status ' + statusCode)
`

export async function devTools(t: Test, { app, document, home, tarball }: Context): Promise<void> {
  t.test('Vitest', async (t) => {
    const project = app('in vitest', {
      ...shop,
      // Vite compiles only this style of decorator.
      'tsconfig.json': {
        compilerOptions: { module: 'nodenext', strict: true, experimentalDecorators: true },
      },
      'test/list.test.ts': vitestFile(
        '[UserController]',
        `import { UserController } from '../src/controllers/user.js'`,
      ),
      'test/folder.test.ts': vitestFile(`new URL('../src/controllers', import.meta.url)`),
    })
    const vitest = project.installation.path('node_modules/vitest/vitest.mjs')
    for (const pool of ['forks', 'threads']) {
      const outcome = await project.run(process.execPath, [vitest, 'run', `--pool=${pool}`], {
        DOCUMENT: document,
        NO_COLOR: '1',
      })
      t.match(outcome, { code: 0, stdout: /Tests +2 passed/ }, pool)
    }
  })

  t.test("the manual's tests pass, through a generated client", async (t) => {
    const page = new Manual(checkout).read('docs/testing.md')
    const blocks = [...page.matchAll(/^```\w+\n(\/\/ (test\/\S+)[^]*?)^```/gm)]
    const project = app('with tests', {
      ...shop,
      'tsconfig.json': {
        compilerOptions: { module: 'nodenext', strict: true, experimentalDecorators: true },
      },
      'src/controllers/user.ts': shop['src/controllers/user.ts'].replace(
        'greeting:',
        'name: body.name, greeting:',
      ),
      ...Object.fromEntries(blocks.map(([, code, file]) => [file, code])),
    })
    const [, withNode] = await typeLines(project, /^```sh\n([^]*?)\n```/m.exec(page)![1]!.split('\n'))
    t.match(withNode, /pass 2\n.* fail 0/)
    const vitest = project.installation.path('node_modules/vitest/vitest.mjs')
    const outcome = await project.run(process.execPath, [vitest, 'run', 'spec'], { NO_COLOR: '1' })
    t.match(outcome, { code: 0, stdout: /Tests +1 passed/ })
  })

  t.test('Vitest says what standard decorators need', async (t) => {
    const test = `import { test } from 'vitest'\nimport createApp from '../src/app.js'\ntest('starts', () => createApp(), 120_000)`
    const outcome = await app('in vitest, standard', { ...shop, 'test/app.test.ts': test }).bin(
      'vitest',
      'run',
    )
    t.match(outcome, { code: 1, stderr: /Vitest needs `experimentalDecorators`/ })
  })

  t.test('tsx watch starts again with the changed types', async (t) => {
    const project = app('watched', withServer(shop))
    const command = manualCommands['Restart quickly in development']![0]!
    const documents: string[] = []
    for await (const line of linesOfWatcher(t, project, command)) {
      if (!line.includes('{"good"')) continue
      if (documents.push(JSON.parse(line.slice(line.indexOf('{"good"'))).document) === 2) break
      project.write({
        'src/dto/address.ts': shop['src/dto/address.ts'].replace(
          'zip!: string',
          'zip!: string\n  city?: string',
        ),
      })
    }
    t.equal(documents[0], document)
    t.hasStrict(JSON.parse(documents[1]!).components.schemas.Address.properties, { city: { type: 'string' } })
  })

  t.test('vite-node --watch runs the new code with the new types', async (t) => {
    const controller = (type: string): string =>
      `export class PartController { createAction(body: { name: ${type} }) { return body } }`
    // Beside Vitest, its older Vite would take the place of Vitest's own.
    const project = new Project(home.path('in vite-node')).write({
      ...projectFiles(),
      'src/controller.ts': controller('string'),
      'src/main.ts': postsNumber,
    })
    await npm(project, 'install', tarball, 'fastify@5', '@types/node@20', 'vite-node@3')
    const statuses: string[] = []
    for await (const line of linesOfWatcher(t, project, 'npx vite-node --watch src/main.ts')) {
      const status = /status (\d+)/.exec(line)?.[1]
      if (!status) continue
      if (statuses.push(status) === 2) break
      project.write({ 'src/controller.ts': controller('number') })
    }
    t.strictSame(statuses, ['422', '201'])
  })
}

/** What a command prints that never ends by itself. It is stopped with the test. */
function linesOfWatcher(t: Test, project: Project, command: string): AsyncIterable<string> {
  const [shell, args, env] = shellFor(command)
  // In a process group of its own, so that the shell, npx and the tool all end.
  const watcher = spawn(...withoutTap(shell, args), {
    cwd: project.folder,
    env: { ...cleanEnv, ...env },
    detached: true,
  })
  const stop = () => process.kill(-watcher.pid!)
  const limit = setTimeout(stop, 120_000)
  const ended = once(watcher, 'exit')
  t.teardown(async () => {
    clearTimeout(limit)
    if (watcher.exitCode === null && watcher.signalCode === null) stop()
    await ended
  })
  return createInterface(watcher.stdout)
}
