import { Count, type int, Pattern, Post, StringLength } from 'fastify-phalcon-openapi'
import t from 'tap'
import type { z } from 'zod'
import { startWatched } from '../../harness/both-ways.js'
import { errorsOf, send } from '../../harness/send.js'
import { type Batch, type Lenient, type Scores, seen } from './fixtures/counting-schemas.js'

// These tests count work, such as the reads of a getter. `npm run bench` has the times.

export class Signup {
  @Pattern(/^(a+)+$/) @StringLength({ min: 2, max: 10 }) code?: string
  @Pattern(/^(a+)+$/) @Count({ max: 2 }) codes?: string[]
  /**
   * @uniqueItems
   * @maxItems 2
   */
  ids?: int[]
}

let madeCount = 0
function countAsMade(): number {
  madeCount++
  return 0
}

export class Tree {
  serial = countAsMade()
  at?: Date
  /** @uniqueItems */
  children?: Tree[]
}

type Reply = { replies: Reply[]; text: string } | { replies: Reply[]; deletedAt: Date }

interface Summary {
  next?: Summary
  size: int
}
type Chain = { next?: Chain; size: int } | { next?: Summary; size: int }

interface Link {
  next?: Link
}

let next: unknown

export class CostController {
  @Post('/signup') signupAction(_body: Signup) {}
  @Post('/tree') treeAction(body: Tree): unknown {
    return body
  }
  @Post('/reply') replyAction(body: Reply): Reply {
    return body
  }
  @Post('/next-reply') nextReplyAction(): Reply {
    return next as Reply
  }
  @Post('/next-chain') nextChainAction(): Chain {
    return next as Chain
  }
  @Post('/next-link') nextLinkAction(): Link {
    return next as Link
  }
  @Post('/batch') batchAction(_body: z.infer<typeof Batch>) {}
  @Post('/scores') scoresAction(_body: z.infer<typeof Scores>) {}
  @Post('/lenient') lenientAction(body: z.infer<typeof Lenient>): unknown {
    return body
  }
}

const logged: { code?: string; message: string }[] = []
const { app } = await startWatched(
  t,
  { controllers: [CostController] },
  { before: (app) => app.addHook('onError', async (_request, _reply, error) => void logged.push(error)) },
)
const post = (path: string, body?: unknown) => send(app, `POST /costs/${path}`, body)

function nested(depth: number, leaf: object, wrap: (inner: object) => object): object {
  let value = leaf
  for (let level = 0; level < depth; level++) value = wrap(value)
  return value
}

t.test('once a length or a count has failed, the costlier rules do not run', async (t) => {
  // The pattern would take years for this text.
  const endless = `${'a'.repeat(80)}!`
  const cases: [body: object, errors: string[]][] = [
    [{ code: endless }, ['code must be at most 10 characters']],
    [{ code: '!' }, ['code must be at least 2 characters']],
    [{ code: 'a!' }, ['code must match pattern /^(a+)+$/']],
    [{ codes: [endless, endless, endless] }, ['codes must have at most 2 items']],
    [{ ids: [1, 1, 1] }, ['ids must have at most 2 items']],
    [{ ids: [1, 1] }, ['ids must not have duplicate items']],
  ]
  for (const [body, errors] of cases) t.strictSame(errorsOf(await post('signup', body)), errors)
})

t.test('uniqueItems in a recursive type hydrates each value once', async (t) => {
  const tree = (leaf: object) => nested(45, leaf, (inner) => ({ children: [inner, { serial: 7 }] }))
  madeCount = 0
  t.strictSame(errorsOf(await post('tree', tree({}))), [])
  t.equal(madeCount, 91)

  const instant = (at: string) => ({ children: [{ children: [{ at }, {}] }] })
  const twins = { children: [instant('2027-01-01T10:00:00Z'), instant('2027-01-01T12:00:00+02:00')] }
  t.strictSame(errorsOf(await post('tree', twins)), ['children must not have duplicate items'])
  const cousins = { children: [instant('2027-01-01T10:00:00Z'), instant('2027-01-01T10:00:00+02:00')] }
  t.strictSame(errorsOf(await post('tree', cousins)), [])
})

t.test('a recursive union with one bad leaf takes linear time', async (t) => {
  const thread = (text: unknown) =>
    nested(45, { replies: [], text }, (inner) => ({ replies: [inner], text: 'a' }))
  const path = `${'replies[0].'.repeat(45)}text`
  t.strictSame((await post('reply', thread('a'))).json(), thread('a'))
  t.strictSame(errorsOf(await post('reply', thread(5))), [`${path} must be of type string`])
  next = thread(5)
  t.equal((await post('next-reply')).statusCode, 500)
  t.ok(logged.at(-1)!.message.includes(`${path} must be string`), 'the log names the leaf')
})

t.test("a response's leaf is read as often at any depth", async (t) => {
  const readsAt = async (depth: number): Promise<number> => {
    let reads = 0
    const leaf = Object.defineProperty({}, 'size', { get: () => ++reads && 1 })
    next = nested(depth, leaf, (inner) => ({ next: inner, size: 1 }))
    t.equal((await post('next-chain')).statusCode, 200)
    return reads
  }
  t.equal(await readsAt(50), await readsAt(5))
})

t.test('a response may nest 500 levels, and an endless one gets a code', async (t) => {
  const deepest: [path: string, value: object][] = [
    ['next-link', nested(500, {}, (inner) => ({ next: inner }))],
    ['next-chain', nested(500, { size: 1 }, (inner) => ({ next: inner, size: 1 }))],
  ]
  for (const [path, value] of deepest) {
    next = value
    t.ok((await post(path)).body === JSON.stringify(value), path)
    const ring: Link & { size: number } = { size: 1 }
    ring.next = ring
    next = ring
    t.equal((await post(path)).statusCode, 500)
    t.equal(logged.at(-1)!.code, 'FST_PHALCON_RESPONSE_TOO_DEEP')
  }
})

t.test('a schema library is given only the start of a value with very many issues', async (t) => {
  const names = Array.from({ length: 5000 }, () => ({ name: 5, seen: 'yes' }))
  seen.items = 0
  const errors = errorsOf(await post('batch', { more: ['a'], owner: { id: 1 }, names }))
  t.strictSame(errors, [
    ...Array.from({ length: 100 }, (_, index) => `names[${index}].name is no name`),
    'There are more errors than these 100',
  ])
  t.equal(seen.items, 200)

  const scores = Object.fromEntries(names.map((_, index) => [`k${index}`, 'high']))
  t.match(errorsOf(await post('scores', scores)), {
    0: /^k0 is not valid/,
    99: /^k99 is not valid/,
    length: 101,
  })

  const many = (item: unknown) => Array.from({ length: 300 }, () => item)
  t.strictSame(
    (await post('lenient', { names: many(5), counts: many('7') })).json(),
    { names: many('none'), counts: many(7) },
    'a schema that puts up with them gets the whole value',
  )
})
