import type { Test } from 'tap'
import { type Outcome, output, Project } from '../../cli/project.js'
import { shop, shopAnswers, shopWith } from '../../cli/shop.js'
import type { Context } from './context.js'
import { npm, projectFiles, rewrite } from './installation.js'
import { manualCommands, shellFor, typeLines, withServer } from './manual-commands.js'

const runtimes = { Bun: ['bun'], Deno: ['deno', 'run', '--allow-all'] }
const offline = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NO_COLOR: '1' }

const noEmit = projectFiles({ noEmit: true, outDir: undefined, allowImportingTsExtensions: true })
const withExtensions = (files: Record<string, string>) =>
  rewrite(files, (text) => text.replaceAll(".js'\n", ".ts'\n"))

const oneFile = (dtos: string): string => `
  import Fastify from 'fastify'
  import plugin from 'fastify-phalcon-openapi'
  import Health from './health.ts'
  import { VoteController as Other } from './other.ts'
  export class Vote { /** @minimum 1 */ stars!: number }
  class VoteController { createAction(body: Vote) { return body instanceof Vote } }
  const app = Fastify()
  await app.register(plugin, { title: 'Votes', version: '1', controllers: [VoteController, Other, Health], ${dtos} })
  const post = async (stars: number) => (await app.inject({ method: 'POST', url: '/votes', body: { stars } })).statusCode
  console.log([await post(1), await post(0), (await app.inject('/votes')).body, (await app.inject('/health')).body].join())`

const namesakes = {
  'src/other.ts': 'export class VoteController { listAction() { return [7] } }',
  'src/health.ts': `
    import { RoutePrefix } from 'fastify-phalcon-openapi'
    @RoutePrefix('/health')
    export default class { indexAction() { return true } }`,
}

export async function otherRuntimes(t: Test, { home, app, document }: Context): Promise<void> {
  const tools = new Project(home.path('runtimes')).write({ 'package.json': { private: true } })
  await npm(tools, 'install', 'bun@1', 'deno@2')

  t.test("the manual's commands", async (t) => {
    const project = app('other runtimes by the manual', { ...withServer(withExtensions(shop)), ...noEmit })
    const [build, ...starts] = manualCommands['Run on Bun or Deno']!
    await typeLines(project, [build!])
    t.equal(starts.length, Object.keys(runtimes).length)
    for (const line of starts) {
      const [shell, args, env] = shellFor(line, [tools.path('node_modules/.bin')])
      const printed = await output(project.run(shell, args, { ...env, ...offline }))
      t.strictSame(JSON.parse(printed), { ...shopAnswers, document }, line)
    }
  })

  for (const [name, [command, ...flags]] of Object.entries(runtimes)) {
    const run = (project: Project, ...args: string[]): Promise<Outcome> =>
      project.run(tools.path(`node_modules/.bin/${command}`), [...flags, ...args], offline)
    const assertServes = async (t: Test, project: Project, main: string): Promise<void> =>
      void t.strictSame(JSON.parse(await output(run(project, main))), { ...shopAnswers, document }, main)
    const advice = new RegExp(`^FST_PHALCON_SOURCE_NOT_FOUND .*${name} .*\`npx phalcon-openapi build\`.*\n$`)

    for (const type of ['module', 'commonjs']) {
      t.test(`${name} runs compiled code from a manifest: ${type}`, async (t) => {
        const project = app(`${name} ${type}`, { ...shop, ...projectFiles({}, type) })
        await project.tsc()
        t.match(await run(project, 'dist/main.js'), { code: 1, stderr: advice })
        await project.build()
        await assertServes(t, project, 'dist/main.js')
      })
    }

    t.test(`${name} runs TypeScript from a manifest, and says when it needs one`, async (t) => {
      const project = app(`${name} sources`, { ...withExtensions(shop), ...noEmit })
      t.match(await run(project, 'src/main.ts'), { code: 1, stderr: advice })
      await project.build()
      await assertServes(t, project, 'src/main.ts')
      project.write({ 'src/dto/address.ts': shop['src/dto/address.ts'].replace('zip!', 'zip?') })
      const stderr = /^FST_PHALCON_STALE_MANIFEST .*address\.ts has changed.*`phalcon-openapi build`/
      t.match(await run(project, 'src/main.ts'), { code: 1, stderr })
    })

    t.test(`${name} runs TypeScript whose manifest is in the outDir`, async (t) => {
      const options = projectFiles({ rewriteRelativeImportExtensions: true })
      const project = app(`${name} outDir`, { ...withExtensions(shop), ...options })
      await project.tsc()
      await project.build()
      await assertServes(t, project, 'src/main.ts')
    })

    t.test(`${name} runs from a manifest module`, async (t) => {
      const files = shopWith(
        'controllers: [UserController], manifest',
        `import manifest from './manifest.js'`,
      )
      const project = app(`${name} manifest module`, { ...withExtensions(files), ...noEmit })
      await project.build('--module', 'src/manifest.ts')
      await assertServes(t, project, 'src/main.ts')
    })

    t.test(`${name} tells apart classes that are anonymous, private or named alike`, async (t) => {
      const project = app(`${name} one file`, { ...namesakes, ...noEmit, 'src/main.ts': oneFile('') })
      await project.build()
      t.match(await run(project, 'src/main.ts'), {
        code: 1,
        stderr: /Vote is needed .*still awaiting.*`dtos`/,
      })
      await project.write({ 'src/main.ts': oneFile('dtos: [Vote]') }).build()
      t.equal(await output(run(project, 'src/main.ts')), '201,422,[7],true\n')
    })

    t.test(`${name} runs export, and leaves build to Node`, async (t) => {
      const project = app(`${name} command`, { ...withExtensions(shop), ...noEmit })
      const cli = project.installation.path('node_modules/fastify-phalcon-openapi/dist/lib/cli/main.js')
      const refusal = { code: 1, stderr: /`npx phalcon-openapi build` with Node/ }
      t.match(await run(project, cli, 'build'), refusal)
      await project.build()
      t.equal(JSON.stringify(JSON.parse(await output(run(project, cli, 'export', 'src/app.ts')))), document)
    })
  }
}
