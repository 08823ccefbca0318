import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import { doesNotApply } from '../harness/host.js'

const root = fileURLToPath(new URL('../..', import.meta.url))

const APP = `
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Model, Uniqueness } from 'fastify-phalcon-openapi/model'

export const users = sqliteTable('users', { id: integer().primaryKey(), secret: text(), bossId: integer() })

export class User extends Model(users, { hidden: ['secret'], belongsTo: { bossId: () => User } }) {}

export class Admin extends Model(users) {
  getMessages() {
    return [...super.getMessages()].map(String)
  }
}

export const page = User.paginate()
export const count = User.count()
export const json = new User().toJSON()
export const messages = new User().getMessages()
export const unique = new Uniqueness({ model: User })
`

t.test('an app that emits declarations can export its models', async (t) => {
  if (doesNotApply(t, { everyHost: 'it compiles lib/, which the package does not hold' })) return
  const installed = 'node_modules/fastify-phalcon-openapi'
  const config = (compilerOptions: object, file: string) =>
    JSON.stringify({
      extends: join(root, 'tsconfig.build.json'),
      compilerOptions,
      include: [],
      files: [file],
    })
  const folder = t.testdir({
    'package.json': '{ "type": "module" }',
    'app.ts': APP,
    'library.json': config({ rootDir: root, outDir: `${installed}/dist` }, join(root, 'lib/model/index.ts')),
    'app.json': config({ rootDir: '.', outDir: 'dist', paths: {} }, 'app.ts'),
    node_modules: { 'fastify-phalcon-openapi': { 'package.json': readFileSync(join(root, 'package.json')) } },
  })
  for (const project of ['library.json', 'app.json']) {
    // tap's loader cannot run bin/tsc, which has no extension.
    const tsc = [join(root, 'node_modules/typescript/lib/tsc.js'), '-p', join(folder, project)]
    const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { encoding: 'utf8' })
    t.strictSame({ status, output: stdout + stderr }, { status: 0, output: '' }, project)
  }
  const emitted = readFileSync(join(folder, 'dist/app.d.ts'), 'utf8')
  t.match(emitted, 'import("fastify-phalcon-openapi/model").ModelClass<')
  t.notMatch(emitted, 'node_modules')
})
