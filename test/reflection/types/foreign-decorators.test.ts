import { mkdirSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { transformSync } from 'esbuild'
import t from 'tap'
import { build } from '../../../lib/cli/build.js'
import { startWatched } from '../../harness/both-ways.js'
import { errorsOf, send } from '../../harness/send.js'
import { summaries } from './check-rows.js'

// class-validator needs `experimentalDecorators`, and so a project of its own.
const compilerOptions = {
  experimentalDecorators: true,
  module: 'nodenext',
  outDir: 'dist',
  rootDir: '.',
  types: [],
}
const source = `import { IsEmail, IsOptional as Optional, Length } from 'class-validator'
const Slug = () => Length(1, 5)
const Noted = () => (_target: object, _name: string) => {}
export class SignUp {
  @IsEmail() @Optional() email?: string
  @Slug() slug?: string
  @Noted() note?: string
  /** @maxLenght 5 */ nick?: string
  extra?: {}
  row?: object & { lookup: Map<string, string> }
}
export class Profile {
  @IsEmail() email = ''
}
export class UserController {
  createAction(body: SignUp) {
    return new Profile()
  }
}`
const expected = [
  'EMPTY_TYPE SignUp.extra',
  'INEXACT_TYPE SignUp.row.lookup',
  'UNREAD_RULE SignUp.email',
  'UNREAD_RULE SignUp.slug',
  'UNREAD_TAG SignUp.nick',
]

t.test("class-validator's rules are reported from source, by build, and from its manifest", async (t) => {
  const project = t.testdir({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'users.ts': source,
  })
  const compiled = path.join(project, 'dist/users.js')
  mkdirSync(path.dirname(compiled))
  writeFileSync(compiled, transformSync(source, { loader: 'ts', tsconfigRaw: { compilerOptions } }).code)
  const controllers = [(await import(pathToFileURL(compiled).href)).UserController]

  const { app, warnings } = await startWatched(t, { controllers, cache: false })
  t.strictSame(summaries(warnings), expected)
  t.match(
    warnings[0]!.text,
    /^users\.ts:5 SignUp\.email: @IsEmail, @Optional of another package .* @Email\(\)/,
  )
  t.strictSame(errorsOf(await send(app, 'POST /users', { email: 5 })), ['email must be of type string'])

  const printed = t.capture(console, 'error')
  t.capture(console, 'log')
  await build({ project })
  const lines = printed().map(({ args }) => String(args[0]))
  t.strictSame(
    lines.filter((line) => line.startsWith('Warning')),
    warnings.map(({ code, text }) => `Warning ${code}: ${text}`),
  )

  const stored = await startWatched(t, { controllers, manifest: path.join(project, 'dist') })
  t.strictSame(stored.warnings, warnings)
})
