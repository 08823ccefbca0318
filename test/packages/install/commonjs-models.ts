import { cpSync } from 'node:fs'
import type { Test } from 'tap'
import { output, Project } from '../../cli/project.js'
import type { Context } from './context.js'
import { InstalledApp, npm, projectFiles } from './installation.js'

const program = `
  import { sqliteTable, text } from 'drizzle-orm/sqlite-core'
  import Fastify from 'fastify'
  import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
  import { Model } from 'fastify-phalcon-openapi/model'

  const authors = sqliteTable('authors', { name: text().primaryKey(), secret: text() })
  export class Author extends Model(authors, { hidden: ['secret'] }) {}

  export class AuthorController {
    listAction(): (typeof authors.$inferSelect)[] {
      return [{ name: 'Kim', secret: 'hash' }]
    }
  }

  Fastify({ pluginTimeout: 120_000 })
    .register(phalconStyleOpenApi, { title: 'Blog', version: '1', controllers: [AuthorController] })
    .inject('/authors')
    .then(({ body }) => console.log(body))`

export async function commonJsModels(t: Test, { home, tarball }: Context): Promise<void> {
  const app = new InstalledApp(new Project(home.path('commonjs-models')))
  app.write({ ...projectFiles({}, 'commonjs'), 'src/main.ts': program })
  await npm(app, 'install', tarball, 'fastify@5', '@types/node@20', 'drizzle-orm@0.45')

  await t.test("Model takes the tables of Drizzle's CommonJS declarations", async (t) => {
    await app.tsc()
    t.match(await output(app.node('dist/main.js')), '[{"name":"Kim"}]')
  })

  await t.test(
    'a column stays hidden where the compiler refuses the table of a second Drizzle',
    async (t) => {
      cpSync(app.path('node_modules/drizzle-orm'), app.path('src/node_modules/drizzle-orm'), {
        recursive: true,
      })
      await npm(app, 'pkg', 'set', 'version=0.45.99', '--prefix=src/node_modules/drizzle-orm')
      t.match(await output(app.node('--import=tsx', 'src/main.ts')), '[{"name":"Kim"}]')
    },
  )
}
