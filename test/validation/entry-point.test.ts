import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import t from 'tap'

const recorder = `
  import { writeSync } from 'node:fs'
  export async function resolve(specifier, context, next) {
    const resolved = await next(specifier, context)
    writeSync(1, resolved.url + '\\n')
    return resolved
  }`

const program = `
  import { register } from 'node:module'
  register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(recorder)}`)})
  const { File, Ip } = await import('fastify-phalcon-openapi/validation')
  new File({ allowedTypes: ['image/png'], maxResolution: '1x1' })
  new Ip()`

t.test(
  'the entry point loads neither Fastify, the compiler nor a library that it may not need',
  async (t) => {
    const cwd = fileURLToPath(new URL('../..', import.meta.url))
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['--import=tsx', '--input-type=module', '--eval', program],
      { cwd },
    )
    const packages = new Set(stdout.match(/(?<=node_modules\/)(?:@[^/]+\/)?[^/]+/g))
    t.strictSame([...packages].sort(), ['@eslint-community/regexpp', 'ajv-formats', 'idn-hostname'])
  },
)
