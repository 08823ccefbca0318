import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import { checkBlog } from './blogs/check-blog.js'

// Generating needs no engine. Naming any program as one keeps Prisma from downloading it.
const env = { PATH: process.env.PATH, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath }
const cwd = fileURLToPath(new URL('.', import.meta.url))
execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--no-hints'], {
  cwd,
  env,
  stdio: 'pipe',
})

t.test('a blog returns its entities from create, get and list', async (t) =>
  checkBlog(t, await import('./blogs/prisma.js')),
)
