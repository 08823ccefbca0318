import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import t from 'tap'

const near = (file: string): string => fileURLToPath(new URL(file, import.meta.url))

// The page's `typescript` blocks need `experimentalDecorators`. test/packages/orms compiles its `ts` blocks.
t.test("the docs' entities compile", async (t) => {
  const blocks = [
    ...readFileSync(near('../../../docs/orms.md'), 'utf8').matchAll(/^```typescript\n([^]*?)^```/gm),
  ]
  const cwd = t.testdir({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ extends: near('tsconfig.json'), include: ['*.ts'] }),
    node_modules: t.fixture('symlink', near('node_modules')),
    ...Object.fromEntries(blocks.map(([, code], index) => [`block-${index}.ts`, code!])),
  })
  const tsc = near('../../../node_modules/typescript/lib/tsc.js')
  const { status, stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
    cwd,
    encoding: 'utf8',
  })
  t.ok(blocks.length > 0, 'the page has such blocks')
  t.strictSame({ status, stdout }, { status: 0, stdout: '' })
})
