import { existsSync } from 'node:fs'
import t from 'tap'
import { Project } from '../../cli/project.js'
import { reportOf, shop, shopAnswers } from '../../cli/shop.js'
import { assertValidDocument } from '../../harness/contract.js'
import { commonJsModels } from './commonjs-models.js'
import { contents } from './contents.js'
import type { Context } from './context.js'
import { deployments } from './deployments.js'
import { devTools } from './dev-tools.js'
import { fastifyCli } from './fastify-cli.js'
import { copyOfCheckout, InstalledApp, npm, pack, projectFiles, temporaryFolder } from './installation.js'
import { manual } from './manual.js'
import { oneFileApps } from './one-file-apps.js'
import { ownTypeBox } from './own-typebox.js'
import { packaging } from './packaging.js'
import { projectShapes } from './project-shapes.js'
import { otherRuntimes } from './runtimes.js'
import { toolchains } from './toolchains.js'
import { workspaces } from './workspaces.js'

t.setTimeout(1_200_000)
const home = temporaryFolder(t)
const repository = copyOfCheckout(home.path('package'))
const tarball = await pack(repository)
const shared = new Project(home.path('shared')).write({ 'package.json': { private: true } })
const tools = ['@types/node@20', '@swc/core@1', '@swc/cli@0.7', 'esbuild', 'vitest@4']
await npm(shared, 'install', tarball, 'fastify@5', ...tools)

const app: Context['app'] = (name, files) =>
  new InstalledApp(shared, name).write({ ...projectFiles(), ...files })
const { document, ...answers } = await reportOf(app('tsx', shop), '--import=tsx', 'src/main.ts')

await t.test('tsx, in an app without Drizzle', async (t) => {
  t.strictSame(answers, shopAnswers)
  t.notOk(existsSync(shared.path('node_modules/drizzle-orm')))
  await assertValidDocument(t, JSON.parse(document))
})

const context: Context = {
  home,
  repository,
  tarball,
  app,
  document,
  async assertShop(t, project, ...args) {
    t.strictSame(await reportOf(project, ...args), { ...shopAnswers, document }, args.at(-1)!)
  },
}

t.jobs = 2
const parts = [
  packaging,
  contents,
  ownTypeBox,
  commonJsModels,
  deployments,
  manual,
  toolchains,
  otherRuntimes,
  fastifyCli,
  projectShapes,
  workspaces,
  oneFileApps,
  devTools,
]
// `INSTALL_PARTS=toolchains,workspaces npm run test:install` runs only those.
const chosen = process.env.INSTALL_PARTS?.split(',')
for (const part of parts.filter(({ name }) => chosen?.includes(name) ?? true))
  t.test(part.name, (t) => part(t, context))
