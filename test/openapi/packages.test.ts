import { mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import t from 'tap'
import { Project } from '../cli/project.js'
import { errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

const packageOf = (folder: string, name: string, type: string) => ({
  [`${folder}/${name}/package.json`]: { name, type: 'module', types: 'index.d.ts' },
  [`${folder}/${name}/index.d.ts`]: `
    /** About ${name}. */
    export interface ${type} {
      /**
       * The code in ${name}.
       * @example ${name}-example
       * @minLength 2
       */
      code: string
    }`,
})

t.test("a workspace's docblocks are published, and an installed package's are not", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'packages-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  new Project(folder).write({
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions: { strict: true, module: 'nodenext', types: [] } },
    ...packageOf('packages', 'linked', 'Ours'),
    ...packageOf('node_modules', 'installed', 'Theirs'),
    'code.ts': `
      import type { Theirs } from 'installed'
      import type { Ours } from 'linked'
      export class CodeController {
        createAction(_body: { ours: Ours; theirs: Theirs }) {}
      }`,
  })
  symlinkSync(join(folder, 'packages/linked'), join(folder, 'node_modules/linked'), 'junction')
  const { CodeController } = await import(pathToFileURL(`${folder}/code.ts`).href)
  const app = await startApp(t, { controllers: [CodeController], cache: false })
  const { Ours, Theirs } = app.openapi().components.schemas

  t.hasStrict(Ours, {
    description: 'About linked.',
    properties: { code: { description: 'The code in linked.', examples: ['linked-example'] } },
  })
  t.strictSame(Theirs, {
    type: 'object',
    required: ['code'],
    properties: { code: { type: 'string', minLength: 2 } },
  })
  const refused = await send(app, 'POST /codes', { ours: { code: 'ab' }, theirs: { code: 'a' } })
  t.match(errorsOf(refused), [/^theirs\.code /], "the package's rule holds")
})
