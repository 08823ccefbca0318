import { Post, ReadOnly, type int } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { documentAccepts } from '../../harness/contract.js'
import { errorsOf, send } from '../../harness/send.js'

type Hook =
  | { action: 'created'; repo: string; run: { url: string } }
  | { action: 'deployed'; repo: string; run: object }
  | { repo: string }

type Block =
  { type: 'header'; level?: 1 | 2 } | { type: 'image'; url: string } | { type: 'image'; file: string }

type Completion = { model: string; stream?: false | null } | { model: string; stream: true }

type Charge =
  | { method: 'card'; state: 'paid'; receipt: string }
  | { method: 'card'; state: 'failed'; reason: string }
  | { method: 'bank'; state: 'pending'; iban: string }
  | { method: 'bank'; state: 'paid'; receipt: string }

type Refined = { kind: 'a'; sub: 'x'; extra: int } | { kind: 'a'; note?: string } | { kind: 'b' }

type Optional = { mode?: 'fast'; speed: int } | { name: string }

type Search = { query: string; sort?: 'asc' | 'desc' } | { id: int }

type Owned = { owner: { id: int } } | { owner: { id: int; mail: string }; since?: int }

type Dropped = { id: int } | { id: int; run: { n: int } } | { id: int; run: { n: int; url: string } }

type Inner = { in: { n?: int } } | { in: { n?: int; deep: { a: int } } }

type Narrowed = { parent: null; depth: 0 } | { parent: string; depth: int } | { parent: string | null }

type Sibling = { by: { id: int } | { id: int; n: int; must: int } } | { by: { n: string }; other: int }

type Tied = { id: int; meta: { unit: 'kg' } } | { id: string; meta: { unit: 'lb' | 'kg' | 'oz' } }

type AnyBlock = { type: 'image'; url: string; alt: string } | { type: string; id?: string }

type Account = { id: `usr_${string}`; mail: string } | { id: `org_${string}`; seats?: int; vat?: string }

type Inside =
  ['a', { p: string }] | ['b', { q: int }] | { m: { k: 'a' }; p: string } | { m: { k: 'b' }; q: int }

type Open = { type: 'known'; count: int } | { type: string; [key: string]: unknown }

export class Dated {
  @ReadOnly() id!: Date[];
  [key: string]: Date[]
}

/** @format email */
type Mail = string
/** @format uuid */
type Uuid = string

export class UnionController {
  @Post('/hook') hookAction(body: Hook): unknown {
    return body
  }
  @Post('/block') blockAction(body: Block): unknown {
    return body
  }
  @Post('/completion') completionAction(body: Completion): unknown {
    return body
  }
  @Post('/charge') chargeAction(body: Charge): unknown {
    return body
  }
  @Post('/refined') refinedAction(body: Refined): unknown {
    return body
  }
  @Post('/optional') optionalAction(body: Optional): unknown {
    return body
  }
  @Post('/search') searchAction(body: Search): unknown {
    return body
  }
  @Post('/owned') ownedAction(body: Owned): unknown {
    return body
  }
  @Post('/dropped') droppedAction(body: Dropped): unknown {
    return body
  }
  @Post('/inner') innerAction(body: Inner): unknown {
    return body
  }
  @Post('/narrowed') narrowedAction(body: Narrowed): unknown {
    return body
  }
  @Post('/sibling') siblingAction(body: Sibling): unknown {
    return body
  }
  @Post('/tied') tiedAction(body: Tied): unknown {
    return body
  }
  @Post('/open') openAction(body: Open): unknown {
    return body
  }
  @Post('/any-block') anyBlockAction(body: AnyBlock): unknown {
    return body
  }
  @Post('/account') accountAction(body: Account): unknown {
    return body
  }
  @Post('/inside') insideAction(body: { v: Inside }): unknown {
    return body
  }
  @Post('/send-block') sendBlockAction(body: { value: unknown }): AnyBlock {
    return body.value as AnyBlock
  }
  @Post('/send-account') sendAccountAction(body: { value: unknown }): Account {
    return body.value as Account
  }
  @Post('/items') itemsAction(body: { v: { k: 'a'; x: int; id: int }[] | { id: int }[] }): unknown {
    return body
  }
  @Post('/fields') fieldsAction(
    body: { o: { k: 'a'; state: 'on' | 'off'; id: int } } | { o: { id: int } },
  ): unknown {
    return body
  }
  @Post('/both') bothAction(body: { cash: true } | { card: true }): unknown {
    return body
  }
  @Post('/withheld') withheldAction(body: Dated | { name: string }): unknown {
    return body
  }
  @Post('/lists') listsAction(body: {
    to?: Mail | ''
    key?: Mail | Uuid | 'none'
    ids?: int[] | { id: int }[]
  }): unknown {
    return body
  }
  @Post('/send-hook') sendHookAction(body: { value: unknown }): Hook {
    return body.value as Hook
  }
  @Post('/send-record') sendRecordAction(body: {
    value: unknown
  }): { id: string } | { role: 'admin'; rights: string } | Record<string, string> {
    return body.value as { id: string }
  }
}

const same = 'same'
const run = { url: 'u' }

/** An answer that is a list holds the messages of a 422. `hidden` marks a refusal that the document does not show. */
const requests: [path: string, body: object, answer: object | typeof same, hidden?: 'hidden'][] = [
  ['hook', { action: 'created', repo: 'r', run }, same],
  ['hook', { action: 'deployed', repo: 'r', run: { url: 5 } }, same],
  ['hook', { repo: 'r', undeclared: 1 }, { repo: 'r' }],
  ['hook', { action: 'created', repo: 'r', run: { url: 5 } }, ['run.url must be of type string']],
  ['hook', { action: 'created', repo: 'r' }, ['run is required']],
  ['hook', { action: 'removed', repo: 'r' }, ['action must be one of: created, deployed']],
  ['hook', { action: 5, repo: 'r', run }, ['action must be one of: created, deployed']],
  ['hook', {}, ['repo is required']],

  ['block', { type: 'image', file: 'f' }, same],
  ['block', { type: 'heder' }, ['type must be one of: header, image']],
  ['block', { type: 'heder', level: 1 }, ['type must be one of: header, image']],
  ['block', { type: 'imag', url: 'u' }, ['type must be one of: header, image']],
  ['block', { url: 'u' }, ['type is required']],
  ['block', { type: 'image' }, ['url is required']],
  ['block', { type: 'image', file: 5 }, ['file must be of type string']],

  ['completion', { model: 'm', stream: null }, same],
  ['completion', {}, ['model is required']],
  ['completion', { stream: true }, ['model is required']],
  ['completion', { model: 'm', stream: 'yes' }, ['stream must be one of: false, true']],

  ['charge', { method: 'bank', state: 'paid', receipt: 'r' }, same],
  ['charge', { method: 'card', state: 'failed' }, ['reason is required']],
  ['charge', { method: 'card', state: 'failed', receipt: 'r' }, ['reason is required']],
  ['charge', { method: 'card', state: 'pending', iban: 'i' }, ['state must be one of: paid, failed']],
  ['charge', { method: 'cash', state: 'failed' }, ['method must be one of: card, bank']],
  ['charge', { method: 'bank', receipt: 'r' }, ['state is required']],

  ['refined', { kind: 'a', note: 'n' }, same],
  ['refined', { kind: 'a', sub: 'x', note: 'n' }, ['extra is required'], 'hidden'],
  ['optional', { speed: 1 }, same],
  ['optional', { mode: 'fast', name: 'n' }, ['speed is required']],
  ['search', { id: 1, sort: 'asc' }, { id: 1 }],
  ['both', { cash: true, card: true }, { cash: true }],
  ['open', { type: 'known', count: 'many' }, same],

  ['any-block', { type: 'image', url: 'u', alt: 'a' }, same],
  ['any-block', { type: 'video', id: 'v', alt: 'a' }, { type: 'video', id: 'v' }],
  ['any-block', { type: 'image', alt: 'a', ur: 'u' }, ['url is required'], 'hidden'],
  ['items', { v: [{ k: 'a', id: 1 }] }, ['v[0].x is required'], 'hidden'],
  [
    'items',
    { v: [{ k: 'a', id: 1, x: 1 }, { id: 2 }] },
    ['v[1].k is required', 'v[1].x is required'],
    'hidden',
  ],
  ['items', { v: [{ id: 1, other: 1 }] }, { v: [{ id: 1 }] }],
  ['fields', { o: { k: 'a', id: 1 } }, ['o.state is required'], 'hidden'],
  ['fields', { o: { state: 'on', id: 1 } }, { o: { id: 1 } }],
  ['account', { id: 'usr_1', seats: 1 }, ['mail is required']],
  ['inside', { v: ['b', { p: 'x' }] }, ['v[1].q is required']],
  ['inside', { v: { m: { k: 'b' }, p: 'x' } }, ['v.q is required']],
  ['inside', { v: { m: { k: 'c' }, q: 1 } }, ['v.m.k must be one of: b, a']],

  ['owned', { owner: { id: 1, mail: 'm' } }, same],
  ['owned', { owner: { id: 1, other: 5 } }, { owner: { id: 1 } }],
  ['owned', { owner: { id: 1, mail: 5 } }, ['owner.mail must be of type string'], 'hidden'],
  ['dropped', { id: 1, run: { n: 1, url: 5 } }, ['run.url must be of type string'], 'hidden'],
  ['inner', { in: { deep: { a: 1, x: 1, y: 1 } } }, { in: { deep: { a: 1 } } }],
  ['narrowed', { parent: 'p', depth: 3 }, same],
  ['narrowed', { parent: null, depth: 3 }, ['depth must be one of: 0'], 'hidden'],
  ['sibling', { by: { id: 1, n: 2 } }, { by: { id: 1 } }],

  ['tied', { id: true, meta: { unit: 'kg' } }, ['id must be of type integer or string']],
  [
    'tied',
    { id: true, meta: { unit: 'g' } },
    ['id must be of type integer or string', 'meta.unit must be one of: kg, lb, oz'],
  ],
  ['withheld', { id: {} }, {}, 'hidden'],
  [
    'lists',
    { key: 'x' },
    ['key must be a valid email address, or key must be a valid uuid, or one of: none'],
  ],
  ['lists', { to: 'nobody' }, ['to must be a valid email address']],
  ['lists', { ids: [{ id: 1 }, { id: 'x' }] }, ['ids[1].id must be of type integer']],
]

const responses: [path: string, value: object, sent: object | 500][] = [
  ['send-hook', { action: 'created', repo: 'r', run, secret: 1 }, { action: 'created', repo: 'r', run }],
  ['send-hook', { action: 'created', repo: 'r', run: { url: 5 } }, 500],
  ['send-hook', { action: 'created', repo: 'r' }, { repo: 'r' }],
  ['send-hook', { action: 'other', repo: 'r' }, { repo: 'r' }],
  ['send-block', { type: 'image', url: 5, alt: 'a' }, 500],
  ['send-block', { type: 'image', alt: 'a' }, { type: 'image' }],
  ['send-account', { id: 'usr_1', mail: 'm', seats: 3, vat: 'v' }, { id: 'usr_1', mail: 'm' }],
  ['send-account', { id: 'org_1', mail: 'm' }, { id: 'org_1' }],
  ['send-account', { id: 'neither', mail: 'm' }, { id: 'neither', mail: 'm' }],
  ['send-record', { id: '1', role: 'admin', password: 'p' }, { id: '1' }],
]

t.test('the member of a union', (t) =>
  bothWays(t, { controllers: [UnionController] }, async (t, app) => {
    for (const [path, body, answer, hidden] of requests) {
      const route = `POST /unions/${path}`
      const response = await send(app, route, body)
      const isRefused = Array.isArray(answer)
      const title = `${path} ${JSON.stringify(body)}`
      t.strictSame(isRefused ? errorsOf(response) : response.json(), answer === same ? body : answer, title)
      if (!hidden) t.equal(documentAccepts(app, route, body), !isRefused, 'the document agrees')
    }
    for (const [path, value, sent] of responses) {
      const response = await send(app, `POST /unions/${path}`, { value })
      const answer = response.statusCode === 500 ? 500 : response.json()
      t.strictSame(answer, sent, `${path} ${JSON.stringify(value)}`)
    }
  }),
)
