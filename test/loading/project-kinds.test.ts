import { cpSync, readFileSync } from 'node:fs'
import t from 'tap'
import { output } from '../cli/project.js'
import { App, leanOptions, workbench } from '../cli/workbench.js'
import { assertValidDocument } from '../harness/contract.js'
import { operationOf } from '../harness/document.js'

const newApp = await workbench(t)

function appOf(fixture: string, folder = '.'): App {
  const app = newApp({ 'tsconfig.json': { compilerOptions: { ...leanOptions, rootDir: '.' } } })
  cpSync(new URL(`./fixtures/${fixture}`, import.meta.url), app.path(folder), { recursive: true })
  return app
}

/** No app closes itself, so the process ends only if the plugin has closed the compiler. */
async function run(app: App, cwd = '.') {
  return JSON.parse(await output(new App(app.path(cwd)).node('--import=tsx', app.path('app.ts'))))
}

async function assertWorks(t, { good, bad, document }) {
  t.strictSame(good, { instance: true, note: null })
  t.strictSame(bad.errors, ['stars must be at least 1'])
  t.strictSame(document.components.schemas.Vote.properties.note.type, ['string', 'null'])
  await assertValidDocument(t, document)
}

t.test(
  'a whole app in one file with top-level await works, and gives the same document from any folder',
  async (t) => {
    const result = JSON.parse(await output(appOf('one-file').start('--import=tsx', 'app.ts')))
    await assertWorks(t, result)
    t.equal(JSON.stringify((await run(appOf('one-file'), '..')).document), JSON.stringify(result.document))
  },
)

t.test('experimentalDecorators work on fields, methods and classes', async (t) => {
  const app = await appOf('legacy-decorators', 'src').compile()
  const result = JSON.parse(await output(app.start('dist/app.js')))
  t.match(readFileSync(app.path('dist/vote.js'), 'utf8'), '__decorateClass')
  await assertWorks(t, result)
  t.hasStrict(result.document.components.schemas.Vote.properties.stars, { minimum: 1, maximum: 5 })
  t.strictSame(operationOf(result.document, 'POST /polls/votes').tags, ['Polls'])
})

t.test('a tsconfig with baseUrl, node resolution and no strictNullChecks is read right', async (t) => {
  await assertWorks(t, await run(appOf('old-tsconfig')))
})
