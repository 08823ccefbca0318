import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import path from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import { assertValidDocument } from './harness/contract.js'

const root = fileURLToPath(new URL('..', import.meta.url))
const readme = readFileSync(path.join(root, 'README.md'), 'utf8')
const block = (language: string) => readme.match(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``))![1]!

t.test("the README's program does what the README says", async (t) => {
  const paths = { 'fastify-phalcon-openapi': [path.join(root, 'lib/index.ts')] }
  const cwd = t.testdir({
    'server.ts': block('ts'),
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: { paths } }),
  })
  const env = { PATH: process.env.PATH, PORT: '0' }
  const server = spawn(process.execPath, ['--import=tsx', 'server.ts'], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  t.teardown(() => void server.kill())
  const exited = once(server, 'exit').then(() => ['the program ended'])
  const [docs] = await Promise.race([once(createInterface(server.stdout), 'line'), exited])
  t.match(docs, /^http:.*\/docs$/)

  const call = async (url: string, body?: object) => {
    const post = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    }
    const response = await fetch(new URL(url, docs), body && post)
    return [response.status, await response.json()]
  }
  const kim = { name: 'Kim', email: 'kim@example.com' }
  t.strictSame(await call('/users', kim), [201, { ...kim, id: 1 }])
  t.strictSame(await call('/users', { name: ' ' }), [422, JSON.parse(block('json'))])
  t.strictSame(await call('/users'), [200, [{ ...kim, id: 1 }]])
  t.strictSame(await call('/users/1'), [200, { ...kim, id: 1 }])
  t.strictSame(await call('/users/2'), [404, { code: 404, message: 'User not found' }])
  t.match(await (await fetch(docs)).text(), 'swagger-ui')
  await assertValidDocument(t, (await call('/api/openapi.json'))[1])
})
