import { existsSync } from 'node:fs'
import type { Test } from 'tap'
import { output, Project } from '../../cli/project.js'
import type { Context } from './context.js'
import { InstalledApp, npm, projectFiles } from './installation.js'

// The package has TypeBox's code inside it, and takes TypeBox's types from the app, which need not have any.

const program = (imports: string, routes: string): string => `
  import Fastify from 'fastify'
  import { type DtoTypeProvider, phalconStyleOpenApi } from 'fastify-phalcon-openapi'
  ${imports}

  export class Vote { stars!: number }

  const app = Fastify({ pluginTimeout: 120_000 }).withTypeProvider<DtoTypeProvider>()
  await app.register(phalconStyleOpenApi, { title: 'Votes', version: '1', controllers: [] })
  const vote = await app.schemaOf(Vote)
  ${routes}`

const withoutTypeBox = program(
  '',
  `app.post('/', { schema: { body: vote, querystring: { type: 'object' } } }, ({ body, query }) => {
    // @ts-expect-error The body is a Vote.
    body.moons
    // @ts-expect-error Another kind of schema gives no type.
    query.page
    return [body.stars.toFixed(1), vote.properties.stars.type]
  })
  console.log((await app.inject({ method: 'POST', url: '/', body: { stars: 2 } })).body)`,
)

const withTypeBox = program(
  `import { type Static, Type } from '@sinclair/typebox'`,
  `export const one: Static<typeof vote> = new Vote()
  const schema = { body: Type.Object({ votes: Type.Array(vote) }), response: { 200: Type.Array(Type.String()) } }
  app.post('/', { schema }, ({ body }, reply) => {
    // @ts-expect-error Each item is a Vote.
    body.votes[0].moons
    // @ts-expect-error The response holds text.
    if (body.votes.length === 0) reply.send([1])
    return body.votes.map(({ stars }) => stars.toFixed(1))
  })
  console.log((await app.inject({ method: 'POST', url: '/', body: { votes: [{ stars: 2 }] } })).body)`,
)

export async function ownTypeBox(t: Test, { home, tarball }: Context): Promise<void> {
  const app = new InstalledApp(new Project(home.path('own-typebox')))
  app.write(projectFiles({ skipLibCheck: false }))
  await npm(app, 'install', tarball, 'fastify@5', '@types/node@20', 'typescript-5@npm:typescript@5')

  async function compileAndRun(source: string): Promise<string> {
    app.write({ 'src/main.ts': source })
    await output(app.node('node_modules/typescript-5/lib/tsc.js', '--noEmit'))
    await app.tsc()
    return output(app.node('dist/main.js'))
  }

  await t.test('what the build has inlined is not installed', async (t) => {
    const inlined = ['@sinclair/typebox', '@eslint-community/regexpp', 'idn-hostname', 'pluralize']
    t.strictSame(
      inlined.filter((name) => existsSync(app.path(`node_modules/${name}`))),
      [],
    )
  })

  await t.test('schemaOf types a route in an app without TypeBox', async (t) => {
    t.equal(await compileAndRun(withoutTypeBox), '["2.0","number"]\n')
  })

  for (const version of ['0.34', '0.32']) {
    await t.test(`its schema goes inside those of the app's own TypeBox ${version}`, async (t) => {
      await npm(app, 'install', `@sinclair/typebox@${version}`)
      t.equal(await compileAndRun(withTypeBox), '["2.0"]\n')
    })
  }
}
