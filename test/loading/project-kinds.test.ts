import { cpSync } from 'node:fs'
import t from 'tap'
import { output } from '../cli/project.js'
import { App, leanOptions, workbench } from '../cli/workbench.js'
import { assertValidDocument } from '../harness/contract.js'
import { operationOf } from '../harness/document.js'

const newApp = await workbench(t)

/** No app closes itself, so the process ends only if the plugin has closed the compiler. */
async function run(project: string, cwd = '.') {
  const app = newApp({ 'tsconfig.json': { compilerOptions: { ...leanOptions, rootDir: '.' } } })
  cpSync(new URL(`./fixtures/${project}`, import.meta.url), app.folder, { recursive: true })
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
    const result = await run('one-file')
    await assertWorks(t, result)
    t.equal(JSON.stringify((await run('one-file', '..')).document), JSON.stringify(result.document))
  },
)

t.test('experimentalDecorators work on fields, methods and classes', async (t) => {
  const result = await run('legacy-decorators')
  await assertWorks(t, result)
  t.hasStrict(result.document.components.schemas.Vote.properties.stars, { minimum: 1, maximum: 5 })
  t.strictSame(operationOf(result.document, 'POST /polls/votes').tags, ['Polls'])
})

t.test('a tsconfig with baseUrl, node resolution and no strictNullChecks is read right', async (t) => {
  await assertWorks(t, await run('old-tsconfig'))
})
