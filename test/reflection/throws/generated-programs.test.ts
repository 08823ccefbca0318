import path from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import t from 'tap'
import { statusesOf } from '../../harness/document.js'
import { startApp } from '../../harness/start-app.js'

// Each `throw` of a generated program has a number, and fires only while that number is armed. Arming each in turn
// shows exactly which errors can leave an action, and the document must list those and no others.

const count = Number(process.env.THROWS_FUNCTIONS ?? 60)
const classes = { Base: 400, Left: 404, Right: 409, Leaf: 410, Apart: 418 }
const className = fc.constantFrom(...Object.keys(classes))

const prelude = `
export const state = { armed: -1 }
export class Base extends Error {}
export class Left extends Base {}
export class Right extends Base {}
export class Leaf extends Left {}
export class Apart extends Error {}
const raise = (error: Error) => { throw error }
const run = async (task: () => unknown) => { await task() }
const quietly = async (task: () => unknown) => { try { await task() } catch {} }
const leaky = async (task: () => unknown) => { try { return task() } catch {} }
const unlessLeft = async (promise: unknown) => { try { await promise } catch (e) { if (!(e instanceof Left)) throw e } }
const isRight = (e: unknown) => e instanceof Right
`

const test = fc.oneof(
  className.map((name) => `e instanceof ${name}`),
  className.map((name) => `!(e instanceof ${name})`),
  fc.tuple(className, className).map(([one, other]) => `e instanceof ${one} && !(e instanceof ${other})`),
  className.map((name) => `isRight(e) || e instanceof ${name}`),
)
const handling = fc.oneof(
  fc.constantFrom('', 'throw e', 'raise(e as Error)'),
  test.map((condition) => `if (${condition}) throw e`),
  test.map((condition) => `if (${condition}) {} else { throw e }`),
)

/** `CALL` becomes a call of an earlier function, and `SITE` the number of a `throw`. */
const { statement } = fc.letrec<{ statement: string }>((tie) => ({
  statement: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      className.map((name) => `if (state.armed === SITE) throw new ${name}()`),
      className.map((name) => `if (state.armed === SITE) raise(new ${name}())`),
      fc.constantFrom(
        'await CALL',
        'await Promise.all([CALL])',
        'await Promise.allSettled([CALL])',
        'await unlessLeft(CALL)',
      ),
    ),
    fc.tuple(tie('statement'), tie('statement')).map((both) => both.join('\n')),
    fc
      .tuple(tie('statement'), handling)
      .map(([inner, handler]) => `try { ${inner} } catch (e) { ${handler} }`),
    fc
      .tuple(tie('statement'), handling)
      .map(([inner, handler]) => `await (async () => { ${inner} })().catch((e) => { ${handler} })`),
    fc
      .tuple(fc.constantFrom('run', 'quietly', 'leaky'), tie('statement'))
      .map(([helper, inner]) => `await ${helper}(async () => { ${inner} })`),
  ),
}))

t.test('the document lists exactly the errors that running a generated program gives', async (t) => {
  const sites: number[][] = []
  let last = 0
  const bodies = fc.sample(statement, { seed: 12, numRuns: count }).map((body, index) => {
    const reached = (sites[index] = [] as number[])
    return body.replace(/SITE|CALL/g, (word, offset: number) => {
      if (word === 'SITE') return (reached.push(++last), String(last))
      const callee = index - 1 - (offset % 5)
      if (callee < 0) return 'Promise.resolve()'
      reached.push(...new Set(sites[callee]))
      return `f${callee}()`
    })
  })
  const folder = t.testdir({
    'tsconfig.json': JSON.stringify({ compilerOptions: { strict: true, lib: ['es2022'], types: [] } }),
    'program.ts': `${prelude}
      ${bodies.map((body, index) => `async function f${index}(): Promise<void> { ${body} }`).join('\n')}
      export class RunController { ${bodies.map((_, index) => `async f${index}Action() { await f${index}() }`).join('\n')} }`,
  })
  const program = await import(pathToFileURL(path.join(folder, 'program.ts')).href)
  const errors = Object.entries(classes).map(([name, status]) => [program[name], status])
  const app = await startApp(t, { controllers: [program.RunController], errors, strict: true, cache: false })

  let throwing = 0
  for (const [index, body] of bodies.entries()) {
    const given = new Set<string>()
    for (program.state.armed of new Set(sites[index]))
      await new program.RunController()
        [`f${index}Action`]()
        .catch((error) => given.add(String(classes[error.constructor.name])))
    const listed = statusesOf(app.openapi(), `POST /runs/f${index}`).filter((status) =>
      status.startsWith('4'),
    )
    t.strictSame(listed, [...given].sort(), `f${index}`, { body })
    if (given.size > 0) throwing++
  }
  t.ok(throwing > count / 4 && throwing < count, `${throwing} of ${count} actions can throw`)
})
