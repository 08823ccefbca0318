/** A request to bench/apps/costs, which a careless walk would take more than linear time for. */
export interface CostlyBody {
  title: string
  path: string
  status: number
  /** A `scale` of 10 gives ten times the bytes of a `scale` of 1. A nested value gets ten times as deep. */
  make(scale: number): unknown
}

function times<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => make(index))
}

function nested(depth: number, leaf: object, wrap: (inner: object) => object): object {
  let value = leaf
  for (let level = 0; level < depth; level++) value = wrap(value)
  return value
}

function hooks(scale: number, lastUrl: unknown): unknown[] {
  const hook = (url: unknown) => ({ action: 'created', repo: 'shop', run: { url }, undeclared: 1 })
  return [...times(800 * scale - 1, () => hook('https://example.com')), hook(lastUrl)]
}

function thread(scale: number, lastText: unknown): object {
  const siblings = times(100, () => ({ replies: [], text: 'Thanks' }))
  const leaf = { replies: [], text: lastText }
  return nested(4 * scale, leaf, (inner) => ({ replies: [...siblings, inner], text: 'Hello' }))
}

function tree(scale: number): object {
  const siblings = times(250, (index) => ({ name: `leaf ${index}`, at: '2030-01-31T12:00:00.000Z' }))
  return nested(4 * scale, { name: 'last' }, (inner) => ({ name: 'branch', children: [...siblings, inner] }))
}

export const costlyBodies: CostlyBody[] = [
  { title: 'A list of a union', path: 'hooks', status: 200, make: (scale) => hooks(scale, 'last') },
  { title: 'The same, with a bad last item', path: 'hooks', status: 422, make: (scale) => hooks(scale, 5) },
  { title: 'A recursive union', path: 'thread', status: 200, make: (scale) => thread(scale, 'last') },
  { title: 'The same, with one bad leaf', path: 'thread', status: 422, make: (scale) => thread(scale, 5) },
  {
    title: 'That bad leaf in a response',
    path: 'unchecked-thread',
    status: 500,
    make: (scale) => ({ thread: thread(scale, 5) }),
  },
  { title: '@uniqueItems on a recursive type', path: 'tree', status: 200, make: tree },
  {
    title: 'Too long a text for a slow pattern',
    path: 'signup',
    status: 422,
    make: (scale) => ({ mail: '@'.repeat(3000 * scale) }),
  },
  {
    title: 'A Zod array of invalid items',
    path: 'rows',
    status: 422,
    make: (scale) => times(32_000 * scale, () => ({ id: 'seven', name: 1234 })),
  },
]
