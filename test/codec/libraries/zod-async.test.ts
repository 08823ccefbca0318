import type { Header } from 'fastify-phalcon-openapi'
import t from 'tap'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { z as z3 } from 'zod/v3'
import { captureLog } from '../../harness/capture-log.js'
import { errorsOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class Outage extends Error {}

let calls = 0
async function isFree(name: string): Promise<boolean> {
  calls++
  if (name === 'down') throw new Outage()
  return name !== 'taken'
}

const checked = z.string().refine(isFree, 'Taken')
export const Refined = z.object({ name: checked })
export const Transformed = z.object({ name: z.string().transform(isFree).pipe(z.literal(true, 'Taken')) })
export const Lazy = z.object({ name: z.lazy(() => z.union([checked]).optional()) })
export const Whole = z.object({ name: z.string() }).superRefine(async ({ name }, context) => {
  if (!(await isFree(name))) context.addIssue({ code: 'custom', path: ['name'], message: 'Taken' })
})
export const Mini = mini.object({ name: mini.string().check(mini.refine(isFree, 'Taken')) })
export const Old = z3.object({ name: z3.string().refine(isFree, 'Taken') })
export const Contact = z.object({ email: z.email() })
type Email = z.infer<typeof Contact>['email']

export class NameController {
  refinedAction(_body: z.infer<typeof Refined>) {}
  transformedAction(_body: z.infer<typeof Transformed>) {}
  lazyAction(_body: z.infer<typeof Lazy>) {}
  wholeAction(_body: z.infer<typeof Whole>) {}
  miniAction(_body: mini.infer<typeof Mini>) {}
  oldAction(_body: z3.infer<typeof Old>) {}
  listAction(from: Header<NonNullable<Email>>) {
    return [from]
  }
}

t.test('Zod in an app', async (t) => {
  const app = await startApp(
    t,
    { controllers: [NameController], errors: [[Outage, 503]], strict: true },
    { server: captureLog().server },
  )
  for (const kind of ['refined', 'transformed', 'lazy', 'whole', 'mini', 'old']) {
    const post = (name: string) => send(app, `POST /names/${kind}`, { name })
    calls = 0
    t.equal((await post('free')).statusCode, 200, kind)
    t.strictSame(errorsOf(await post('taken')), ['name is not valid: Taken'], kind)
    t.equal((await post('down')).statusCode, 503, `${kind}: a rejection is answered`)
    t.equal(calls, 3, `${kind}: an async rule runs once a request`)
  }
  const refused = await app.inject({ url: '/names', headers: { from: 'nope' } })
  t.match(errorsOf(refused), [/^from is not valid/], "a field keeps its schema inside a package's alias")
})
