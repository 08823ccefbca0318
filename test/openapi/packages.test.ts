import { pathToFileURL } from 'node:url'
import t from 'tap'
import { errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

const packageOf = (name: string, type: string) => ({
  'package.json': JSON.stringify({ name, type: 'module', types: 'index.d.ts' }),
  'index.d.ts': `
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
  const folder = t.testdir({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: { strict: true, module: 'nodenext', types: [] } }),
    packages: { linked: packageOf('linked', 'Ours') },
    node_modules: {
      installed: packageOf('installed', 'Theirs'),
      linked: t.fixture('symlink', '../packages/linked'),
    },
    'code.ts': `
      import type { Theirs } from 'installed'
      import type { Ours } from 'linked'
      export class CodeController {
        createAction(_body: { ours: Ours; theirs: Theirs }) {}
      }`,
  })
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
