import t from 'tap'
import { type Json, refTo } from '../harness/document.js'
import { diffCommand, documentOf, echo, objectOf } from './run-diff.js'

// At these sizes, work that grows faster than the document overflows the stack or does not end.

const diff = await diffCommand(t)
const [text, number] = [{ type: 'string' }, { type: 'number' }]

function numbered(count: number, prefix: string, make: (index: number) => Json): Json {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [prefix + index, make(index)]))
}

/** The changes of requests, where the last of some types turns from text into a number. */
async function changesAtEnd(count: number, link: (next: Json) => Json) {
  const [before, after] = [text, number].map((last) => {
    const schemas = numbered(count, 'T', (index) => link(refTo(`T${index + 1}`)))
    return documentOf({ '/': echo(refTo('T0')) }, { ...schemas, [`T${count}`]: last })
  })
  return (await diff(before, after)).filter(({ place }) => place === 'request body')
}

t.test('a long chain of references uses no call stack', async (t) => {
  const links: Record<string, (next: Json) => Json> = {
    bare: (next) => next,
    allOf: (next) => ({ allOf: [next] }),
    anyOf: (next) => ({ anyOf: [next, { type: 'null' }] }),
    field: (next) => objectOf({ next }),
  }
  for (const [name, link] of Object.entries(links)) {
    const changes = await changesAtEnd(5000, link)
    t.match(changes, { length: 1, 0: { verdict: 'breaks', message: /^It was text/ } }, name)
    t.ok(changes[0]!.path.length < 250, 'its path is cut short')
  }
})

t.test('types that each use the next one twice do not multiply', async (t) => {
  t.equal((await changesAtEnd(60, (next) => ({ anyOf: [next, { allOf: [next] }] }))).length, 1)
  const changes = await changesAtEnd(60, (next) => objectOf({ left: next, right: next }))
  t.equal(changes.length, 51)
  t.match(changes[0], {
    verdict: 'breaks',
    path: '',
    message: 'It has more changes than the nearest 50, which are listed.',
  })
})

t.test('each operation lists a change once, where all types lead to each other', async (t) => {
  const count = 500
  const paths = numbered(count, '/', (index) => echo(refTo(`T${index}`)))
  const [before, after] = [text, number].map((changed) => {
    const type = (index: number) =>
      objectOf({
        name: index === 7 ? changed : text,
        'next?': refTo(`T${(index + 1) % count}`),
        'far?': refTo(`T${(index * 3) % count}`),
      })
    return documentOf(paths, numbered(count, 'T', type))
  })
  const changes = await diff(before, after)
  t.equal(changes.length, 2 * count)
  t.equal(new Set(changes.map(({ operation, place }) => operation + place)).size, 2 * count)
  t.equal(changes.find(({ operation }) => operation === 'POST /2')!.path, 'far.next.name')
})

t.test('unions of linked types that look alike are not tried against each other', async (t) => {
  const count = 400
  const [before, after] = [text, number].map((changed) => {
    const type = (index: number) => {
      const next = { anyOf: [refTo(`T${(index + 1) % count}`), refTo(`T${(index * 7) % count}`)] }
      return objectOf({ name: index === 2 ? changed : text, 'next?': next })
    }
    return documentOf({ '/': echo(refTo('T0')) }, numbered(count, 'T', type))
  })
  const change = { verdict: 'breaks', path: 'next.next.name' }
  t.match(await diff(before, after), { length: 2, 0: change, 1: change })
})

t.test('safe changes do not crowd out a break, and what is unlisted has an id of its own', async (t) => {
  const compare = async (change: (index: number) => Json) => {
    const [before, after] = [() => text, change].map((make) =>
      documentOf({ '/': echo(objectOf(numbered(60, 'f', make))) }),
    )
    return (await diff(before, after)).filter(
      ({ place, verdict }) => place === 'request body' && verdict === 'breaks',
    )
  }
  t.match(await compare((index) => (index === 9 ? number : {})), { length: 1, 0: { path: 'f9' } })
  const [one] = await compare(() => number)
  const [other] = await compare((index) => (index === 9 ? { type: 'boolean' } : number))
  t.match([one, other], [{ path: '' }, { path: '' }])
  t.not(one!.id, other!.id)
})

t.test('unions with too many combinations are "cannot tell"', async (t) => {
  const choices = Array.from({ length: 24 }, (_, index) => ({
    anyOf: [objectOf({ [`a${index}`]: text }), objectOf({ [`b${index}`]: text })],
  }))
  const [before, after] = [choices, choices.slice(1)].map((allOf) =>
    documentOf({ '/': { post: { requestBody: echo({ allOf }).post.requestBody } } }),
  )
  t.match(await diff(before, after), {
    length: 1,
    0: { verdict: 'cannot-tell', message: /too many combinations/ },
  })
})
