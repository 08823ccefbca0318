import { spawnSync } from 'node:child_process'
import path from 'node:path'
import type { Test } from 'tap'
import { modulesOf, root } from './modules-of.js'

// Each `ts` block of the docs is compiled as a module, under `strict`. A name that it uses and does not declare is
// taken from the first of these that has it:
//   1. the earlier blocks of its page, the latest first, their imports included;
//   2. the exports of context/<page>.ts, for what the reader's app would have, such as `export declare const db: …`;
//   3. the exports of context/common.ts (`app`, `options`, Fastify's types) and of the package's entry points.
// A block that starts with an action, or with its docblock or decorators, is the body of a controller.
// A block that starts with `// name.ts` can be imported by its page as './name.js'.

/** `home` is the folder whose node_modules the code sees, beside those at the top of the repository. */
export function assertCodeCompiles(t: Test, pages: string[], home = root): void {
  const modules = new Map(pages.map((page) => [page, modulesOf(page)]))
  const all = [...modules.values()].flat()
  const cwd = t.testdir({
    'tsconfig.json': JSON.stringify({
      extends: path.join(root, 'tsconfig.json'),
      compilerOptions: { verbatimModuleSyntax: false, noUncheckedIndexedAccess: false },
      include: [],
      files: ['broken.ts', ...all.map(({ file }) => file)],
    }),
    node_modules: t.fixture('symlink', path.join(home, 'node_modules')),
    'broken.ts': "export const wrong: number = 'text'",
    ...Object.fromEntries(all.map(({ file, text }) => [file, text])),
  })
  const tsc = path.join(root, 'node_modules/typescript/lib/tsc.js')
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd, encoding: 'utf8' })
  const errors = stdout.split('\n').filter((line) => /error TS\d+/.test(line))
  const errorsIn = (file: string) => errors.filter((line) => line.startsWith(`${file}(`))

  t.equal(errorsIn('broken.ts').length, 1, 'a mistake is found')
  for (const [page, blocks] of modules) {
    const found = blocks.flatMap(({ file }) => errorsIn(file).map((line) => page + line.slice(file.length)))
    if (blocks.length > 0) t.equal(found.join('\n'), '', page)
  }
  const isInBlock = (line: string) => all.some(({ file }) => line.startsWith(`${file}(`))
  t.equal(errors.filter((line) => !isInBlock(line)).join('\n'), errorsIn('broken.ts')[0], 'the contexts')
}
