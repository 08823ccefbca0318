import { fileURLToPath, pathToFileURL } from 'node:url'
import type { Test } from 'tap'
import { output, Project } from '../../cli/project.js'
import { shop } from '../../cli/shop.js'
import type { Context } from './context.js'
import { InstalledApp, npm, projectFiles } from './installation.js'

export async function packaging(
  t: Test,
  { home, repository, tarball, app, assertShop }: Context,
): Promise<void> {
  const tool = (name: string, ...args: string[]) =>
    home.run(fileURLToPath(new URL(`node_modules/.bin/${name}`, import.meta.url)), args)

  t.test('publint has no objection', async (t) => {
    t.match(await tool('publint', 'run', tarball, '--strict'), { code: 0, stdout: /All good/ })
  })

  t.test('the types resolve in every mode', async (t) => {
    // The rule dates from before Node's require() could load ES modules.
    const outcome = await tool('attw', tarball, '--ignore-rules', 'cjs-resolves-to-esm')
    t.equal(outcome.code, 0, 'attw passes', outcome)
  })

  t.test('require() loads the package from CommonJS', async (t) => {
    const script = `
      const main = require('fastify-phalcon-openapi')
      const { Validation } = require('fastify-phalcon-openapi/validation')
      console.log(typeof main.phalconStyleOpenApi, main.default === main.phalconStyleOpenApi, typeof Validation)`
    t.equal(await output(app('require', { 'main.cjs': script }).node('main.cjs')), 'function true function\n')
  })

  t.test('an install from a git URL builds the package', async (t) => {
    const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
    for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Add the package']])
      await output(repository.run('git', args))
    const project = new InstalledApp(new Project(home.path('from-git'))).write({ ...projectFiles(), ...shop })
    await npm(project, 'install', `git+${pathToFileURL(repository.folder)}`, 'fastify@5')
    await assertShop(t, project, '--import=tsx', 'src/main.ts')
    t.match(await output(project.bin('phalcon-openapi', '--version')), /^\d+\.\d+\.\d+/)
  })
}
