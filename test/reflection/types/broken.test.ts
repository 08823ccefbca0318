import t from 'tap'
import { output } from '../../cli/project.js'
import { workbench } from '../../cli/workbench.js'

// These sources do not compile, so they are written into a project of their own.

const newApp = await workbench(t)

const user = { id: 1, fullName: 'Kim', hash: 'secret' }

/** Their length in bytes is not their length in characters, which must not shift an error's place. */
const wideCharacters = `// ${'é😀'.repeat(40)}`

const files = {
  'src/user.ts': `
    export interface User { id: number; fullName: string; hash: string }
    export class Account { id!: number; private hash = '' }
    export interface Page<Item> { items: Item[] }
    export type Except<T, K extends keyof T> = Omit<T, K>
    export interface Ref<T extends { key: string }> { id: number; hash: T['key'] }`,
  'src/derived.ts': `
    import type { Except, Page, User } from './user.js'
    import type { Gone } from './gone.js'
    export type Picked = Pick<User, 'id' | 'name'>
    export interface Extending extends Pick<User, 'id' | 'name'> {}
    export interface Holder { id: number; part?: Omit<User, Gone> }
    export interface Outer { id: number; hash: Picked['name'] }
    export interface Computed { id: number; [GONE]: string }
    export interface Twice { id: string; id: number }
    export type Clashing = { id: number }
    export type Clashing = { id: number; hash: string }
    export type Tree = Pick<User, 'id' | 'name'> & { children?: Tree[] }
    export type Public = Except<User, 'password'>
    export interface Orphan extends Gone { id: number }
    export interface Vanishing { id: number; hash: Exclude<'secret' | 'other', Gone> }
    export interface Forbidding { id: number; hash?: Exclude<'secret' | 'other', Gone> }
    export interface Either { id: Gone extends string ? number : string }
    export type Nothing = Exclude<User, Gone>
    interface WithText { id: string }
    export interface TwoBases extends Sound, WithText {}
    enum Level { Low = 1, Low = 2 }
    export interface Levelled { id: Level }
    export type Circular = Circular | 'hash'
    const partly = { ...missing, role: 1 }
    export type Unlisted = Omit<User, keyof typeof partly>
    export interface Sound { id: number }`,
  'src/barrel.ts': `export type { Gone as Forwarded } from './gone.js'`,
  'src/public.ts': 'export interface User { id: number }\nexport interface Single { id: number }',
  'src/both.ts': `export * from './user.js'\nexport * from './public.js'`,
  'src/imported-twice.ts': `
    ${wideCharacters}
    import type { User } from './user.js'
    import type { User } from './public.js'
    export type ImportedTwice = User`,
  'src/redeclared.ts': `
    import type { User } from './public.js'
    interface User { id: number; hash: string }
    export type Redeclared = User`,
  'src/secrets.ts': `export type Secrets = 'fullName' 'hash'`,
  'src/augmented.ts': ['Misspelt', 'Unclosed', 'Moved']
    .map((name) => `export interface ${name} { id: number }`)
    .join('\n'),
  'src/misspelt.ts': `export {}\ndeclare modul './augmented.js' { interface Misspelt { hash: string } }`,
  'src/unclosed.ts': `export function open() {\ndeclare module './augmented.js' { interface Unclosed { hash: string } }`,
  'src/moved.ts': `export {}\ndeclare module './renamed.js' { interface Moved { hash: string } }`,
  'src/declared.d.ts': `
    import type { User } from './user.js'
    export type Declared = Pick<User, 'id' | 'name'>`,
  'src/silenced.ts': `// @ts-nocheck
    import type { User } from './user.js'
    import type { Gone } from './gone.js'
    export type SilentPick = Pick<User, 'id' | 'name'>
    export type SilentOmit = Omit<User, Gone>`,
  'src/merged.ts': [
    'export interface Merged {',
    '  id: number',
    `${'<'.repeat(7)} HEAD`,
    '  left?: string',
    '='.repeat(7),
    '  hash: string',
    `${'>'.repeat(7)} theirs`,
    '}',
  ].join('\n'),
  'src/colon.ts': 'export interface Colon {\n  id: number\n  hash string\n}',
  'src/harmless.ts': `
    import type { Gone } from './gone.js'
    import type { User } from './user.js' assert { 'resolution-mode': 'import' }
    export class Harmless implements Gone {
      id: number
      fullName: string = 7
      method(gone: Gone): Gone { return missing }
    }
    export interface Narrow { id: string }
    export interface Widened extends Narrow { id: number }
    export module Old { export interface Inner { id: number } }`,
  'node_modules/pruned/package.json': { name: 'pruned', type: 'module', main: 'index.js' },
  'node_modules/pruned/index.js': `export const find = () => (${JSON.stringify(user)})`,
  'node_modules/typed/package.json': { name: 'typed', type: 'module', main: 'index.js' },
  'node_modules/typed/index.js': `export const load = async () => (${JSON.stringify(user)})`,
  'node_modules/typed/index.d.ts': `import type { Row } from 'rows'\nexport function load(): Row`,
  'src/service.ts': `
    import { find } from 'pruned'
    import type { Except, User } from './user.js'
    export const row: never = ${JSON.stringify({ ...user, name: { hash: 'secret' } })} as never
    export class Service {
      picked(): Pick<User, 'id' | 'name'> { return row }
      async safe(): Promise<Except<User, 'password'>[]> { return [row] }
      found() { const found = find(); return { ...found } }
      count() { return [() => missing].length }
    }`,
}

const header = `
  ${wideCharacters}
  import { ApiController, HttpError, type Body, type Query } from 'fastify-phalcon-openapi'
  import { find } from 'pruned'
  import { load } from 'typed'
  import type { Forwarded } from './barrel.js'
  import type { Single, User as Ambiguous } from './both.js'
  import type { ImportedTwice } from './imported-twice.js'
  import type { Redeclared } from './redeclared.js'
  import type { Misspelt, Moved, Unclosed } from './augmented.js'
  import type { Secrets } from './secrets.js'
  import type { Colon } from './colon.js'
  import type { Declared } from './declared.js'
  import type * as derived from './derived.js'
  import type { Gone } from './gone.js'
  import type { Harmless, Old, Widened } from './harmless.js'
  import type { Merged } from './merged.js'
  import { row, Service } from './service.js'
  import type { SilentOmit, SilentPick } from './silenced.js'
  import type { Account, Except, Page, Ref, User } from './user.js'
  const service = new Service()
  const kim: User = row
  const view = <T, Key extends keyof T>(value: T, keys: Key[]): Pick<T, Key> => value`

const noKey = /TS2344: Type '.*"name".*' does not satisfy the constraint 'keyof User'/
const noModule = /TS2307: Cannot find module '\.\/gone\.js'/
const noTypes =
  /TS7016: Could not find a declaration file for module 'pruned'\. 'node_modules\/pruned\/index\.js'/

/** Each type is taken as a body, and is sent. `sent` is what is left of a user. */
const types: [type: string, says: RegExp | undefined, sent: object | number][] = [
  [`Pick<User, 'id' | 'name'>`, noKey, { id: 1 }],
  [`Partial<Pick<User, 'id' | 'name'>>`, noKey, { id: 1 }],
  [`Pick<Account, 'id' | 'hash'>`, /TS2344/, { id: 1 }],
  ['derived.Picked', noKey, { id: 1 }],
  ['derived.Extending', noKey, { id: 1 }],
  ['derived.Outer', noKey, { id: 1 }],
  ['derived.Tree', noKey, { id: 1 }],
  ['Declared', noKey, { id: 1 }],
  ['Omit<User, Gone>', noModule, {}],
  ['Omit<User, Forwarded>', /barrel\.ts:1: TS2307/, {}],
  ['Omit<User, Typo>', /TS2304: Cannot find name 'Typo'/, {}],
  ['Omit<User, derived.Typo>', /TS2694: .* has no exported member 'Typo'/, {}],
  [`Pick<User, keyof Gone>`, noModule, {}],
  ['Record<User, string>', /TS2344/, {}],
  ['Ref<User>', /TS2344|TS2741/, { id: 1 }],
  [`Except<User, 'password'>`, /TS2344: Type '"password"'/, {}],
  ['derived.Public', /TS2344: Type '"password"'/, {}],
  ['derived.Computed', /Cannot find name 'GONE'/, { id: 1 }],
  ['derived.Clashing', /TS2300: Duplicate identifier 'Clashing'/, {}],
  ['ImportedTwice', /TS2300: Duplicate identifier 'User'/, {}],
  ['Redeclared', /TS2440/, {}],
  ['Ambiguous', /both\.ts:2: TS2308/, {}],
  ['Omit<User, Secrets>', /secrets\.ts:1: TS1005/, {}],
  ['Omit<User, keyof Colon>', /colon\.ts:3/, {}],
  ['Misspelt', /misspelt\.ts:2: TS1/, { id: 1 }],
  ['Unclosed', /unclosed\.ts:2: TS1005/, { id: 1 }],
  ['Moved', /moved\.ts:2: TS2664/, { id: 1 }],
  ['derived.Unlisted', /TS2304: Cannot find name 'missing'/, {}],
  ['Single', undefined, { id: 1 }],
  ['derived.TwoBases', /TS2320/, { id: 1 }],
  ['derived.Levelled', /TS2300: Duplicate identifier 'Low'/, { id: 1 }],
  ['derived.Vanishing', noModule, { id: 1 }],
  ['derived.Forbidding', noModule, { id: 1 }],
  ['derived.Either', noModule, { id: 1 }],
  ['derived.Picked | derived.Sound[] | null', noKey, { id: 1 }],
  ['derived.Nothing', noModule, 500],
  ['SilentPick', /'name' is no key of 'User'/, { id: 1 }],
  ['SilentOmit', /'Gone' cannot be resolved/, {}],
  ['Merged', /merged\.ts:3: TS1185: Merge conflict marker/, { id: 1 }],
  ['Colon', /colon\.ts:3: TS1\d+/, { id: 1 }],
  ['derived.Sound', undefined, { id: 1 }],
  [`Pick<derived.Sound, 'id'>`, undefined, { id: 1 }],
  [`Except<User, 'hash'>`, undefined, { id: 1, fullName: 'Kim' }],
  [`Omit<Harmless, 'method'>`, undefined, { id: 1, fullName: 'Kim' }],
  ['Widened', undefined, { id: 1 }],
  ['Old.Inner', undefined, { id: 1 }],
]

interface Case {
  members: string
  heritage?: string
  /** The requests below the controller's path, and their answers. A number is a status. */
  requests: [request: string, answer: number | object, body?: object][]
  says: RegExp | undefined
}

const listing = (code: string, says: RegExp | undefined, answer: number | object): Case => ({
  members: `async listAction() { ${code} }`,
  requests: [['GET ', answer]],
  says,
})

const cases: Case[] = [
  ...types.map(([type, says, sent]): Case => ({
    members: `createAction(body: ${type}) { return {} }\nlistAction(): ${type} { return row }`,
    requests: [
      ['POST ', says ? 422 : 201, { ...user, name: 1, key: 'a' }],
      ['GET ', sent],
    ],
    says,
  })),
  listing('return service.picked()', noKey, { id: 1 }),
  listing('return { ...service.picked(), ok: true }', noKey, { id: 1, ok: true }),
  listing('const one = service.picked(); return { one, ok: true }', noKey, { one: { id: 1 }, ok: true }),
  listing('return this.json([service.picked()].map((each) => each))', noKey, [{ id: 1 }]),
  listing(`return view(kim, ['id', 'name'])`, /TS2322: Type '"name"'/, {}),
  listing(`return view(kim, ['id'])`, undefined, { id: 1 }),
  listing('const { password, ...rest } = kim; return rest', /TS2339: Property 'password'/, {}),
  listing('const { hash, ...rest } = kim; return rest', undefined, { id: 1, fullName: 'Kim' }),
  listing('return service.safe()', /"password"/, [{}]),
  listing(`return { items: [row] } as Page<derived.Picked>`, noKey, { items: [{ id: 1 }] }),
  listing('return { ...find(), ok: true }', noTypes, 500),
  listing('return { user: service.found(), ok: true }', noTypes, { ok: true }),
  listing('return { ...(await load()), ok: true }', /typed\/index\.d\.ts:1: TS2307: .*'rows'/, 500),
  listing('return { count: service.count(), id: find().id as number }', undefined, { count: 1, id: 1 }),
  listing(`throw new HttpError(409, 'Taken', { details: service.picked() })`, noKey, 409),
  {
    members: 'createAction(body: derived.Holder) { return {} }',
    requests: [
      ['POST ', 422, { id: 1, part: {} }],
      ['POST ', 201, { id: 1 }],
    ],
    says: noModule,
  },
  {
    members: 'createAction(body: derived.Twice) { return {} }',
    requests: [['POST ', 422, { id: 'a' }]],
    says: /TS2717/,
  },
  {
    members: 'createAction(body: Body<Omit<User, Gone>[]>) { return {} }',
    requests: [['POST ', 422, [{}]]],
    says: noModule,
  },
  {
    members: `listAction(filter: Query<Omit<User, Gone>>) { return {} }`,
    requests: [['GET ?id=x', 422]],
    says: noModule,
  },
  {
    members: `listAction(filter: Merged) { return {} }`,
    requests: [['GET ?id=1', 422]],
    says: /TS1185/,
  },
  {
    members: `listAction(mode: Query<Extract<'a' | 'b', Gone> | 'c'>) { return {} }`,
    requests: [['GET ?mode=a', 422]],
    says: noModule,
  },
  {
    heritage: `Crud<Pick<User, 'id' | 'name'>, derived.Sound>`,
    members: '',
    requests: [
      ['POST ', 422, { id: 1, name: 1 }],
      ['PUT /1', { id: 1 }, { id: 1 }],
    ],
    says: noKey,
  },
]

/** Starts an app for each controller, and prints its warnings, and its answers or the error that stops it. */
const main = `
  import Fastify from 'fastify'
  import plugin from 'fastify-phalcon-openapi'
  import * as controllers from './controllers.js'
  import requests from './requests.js'
  const results = []
  for (const [index, list] of requests.entries()) {
    const warnings = []
    const write = (line) => JSON.parse(line).level === 40 && warnings.push(JSON.parse(line))
    const app = Fastify({ pluginTimeout: 0, logger: { level: 'warn', stream: { write } } })
    const answers = []
    try {
      await app.register(plugin, { title: 'A', version: '1', controllers: [controllers[\`Case\${index}Controller\`]] })
      await app.ready()
      const [base] = Object.keys(app.openapi().paths)
      for (const [request, , body] of list) {
        const [method, rest] = request.split(' ')
        const response = await app.inject({ method, url: base + rest, body })
        answers.push({ status: response.statusCode, text: response.body })
      }
      results.push({ warnings, answers })
    } catch (error) {
      results.push({ warnings, answers, error: \`\${error.code} \${error.message}\` })
    }
  }
  console.log(JSON.stringify(results))`

function appOf(list: Case[]) {
  const classes = list.map(
    ({ members, heritage = 'ApiController' }, index) =>
      `export class Case${index}Controller extends ${heritage} {\n${members}\n}`,
  )
  const crud = `abstract class Crud<Made, Changed> {
    createAction(body: Made) { return {} }
    updateAction(id: string, body: Changed): Changed { return body }
  }`
  return newApp({
    ...files,
    'src/controllers.ts': [header, crud, ...classes].join('\n'),
    'src/requests.ts': `export default ${JSON.stringify(list.map(({ requests }) => requests))}`,
    'src/main.ts': main,
  })
}

interface Result {
  warnings: { code: string; msg: string }[]
  answers: { status: number; text: string }[]
  error?: string
}

const app = appOf(cases)
const printed = await output(app.node('--import=tsx', 'src/main.ts'))
const results: Result[] = JSON.parse(printed)

for (const [index, { members, heritage, requests, says }] of cases.entries()) {
  t.test(`${heritage ?? members.split('\n')[0]} is ${says ? 'reported' : 'read'}`, async (t) => {
    const { warnings, answers, error } = results[index]!
    if (!t.equal(error, undefined, 'the app starts')) return
    const reported = warnings.filter(({ code }) => code === 'FST_PHALCON_BROKEN_TYPE').map(({ msg }) => msg)
    if (says) t.match(reported.join('\n'), says)
    else t.strictSame(warnings, [])
    for (const [position, [request, expected]] of requests.entries()) {
      const { status, text } = answers[position]!
      t.strictSame(typeof expected === 'number' ? status : JSON.parse(text), expected, request)
      t.notMatch(text, 'secret')
    }
  })
}

t.test('a restart from the cache says and does the same', async (t) => {
  const withoutTimes = (text: string) => text.replace(/"(?:time|pid)":\d+/g, '')
  t.equal(withoutTimes(await output(app.node('--import=tsx', 'src/main.ts'))), withoutTimes(printed))
})

t.test("an error that stops start-up has the compiler's message", async (t) => {
  const taking = (type: string, says: RegExp): Case => ({
    members: `createAction(body: ${type}) {}`,
    requests: [],
    says,
  })
  const stopping: Case[] = [
    listing('return find()', noTypes, 0),
    listing('return { id: find().id }', noTypes, 0),
    listing('return { home: Bun.env.HOME }', /Cannot find name 'Bun'.*@types\/bun/, 0),
    listing('return load()', /TS2307: .*'rows'/, 0),
    taking('Gone[]', noModule),
    taking('Omit<User, derived.Circular>', /TS2456/),
    taking('{ key: keyof Gone }', noModule),
    taking(`Omit<Gone, 'hash'>`, noModule),
    taking(`Omit<User, import('./gone.js').Gone>`, noModule),
    taking(`Omit<User, User['typo']>`, /TS2339/),
    taking(`Omit<Page, 'items'>`, /TS2314/),
    taking('derived.Orphan', noModule),
  ]
  const stopped: Result[] = JSON.parse(await output(appOf(stopping).node('--import=tsx', 'src/main.ts')))
  for (const [index, { members, says }] of stopping.entries()) {
    const { error, warnings } = stopped[index]!
    t.match(error, /^FST_PHALCON_(?:UNRESOLVED_TYPE|NO_JSON_FORM)/, members)
    // Where only a part of the type is unresolved, a warning about the whole comes first.
    t.match([...warnings.map(({ msg }) => msg), error].join(), says)
  }
})

t.test('build reports it, and an app under strict: true starts from that manifest and refuses', async (t) => {
  const built = newApp({
    'src/user.ts': files['src/user.ts'],
    'src/controller.ts': `
      import type { User } from './user.js'
      export class UserController { createAction(body: Pick<User, 'name'>) {} }`,
    'src/main.ts': `
      import Fastify from 'fastify'
      import plugin from 'fastify-phalcon-openapi'
      import { UserController } from './controller.js'
      const app = Fastify()
      await app.register(plugin, { title: 'A', version: '1', strict: true, controllers: [UserController] })
      console.log((await app.inject({ method: 'POST', url: '/users', body: { name: 1 } })).body)`,
  })
  await built.compile()
  t.match((await built.cli('build')).stderr, /BROKEN_TYPE.*src\/controller\.ts:3: TS2344/)
  const { stdout, stderr } = await built.remove('src').node('dist/main.js')
  t.match(stderr, /BROKEN_TYPE.*TS2344/)
  t.match(stdout, 'its type has an error on the server')
})
