import { generateType } from '../../../reflection/types/generated/grammar.js'
import { noPlaces } from '../../../reflection/types/generated/sample.js'
import type { Random } from '../../../truth/random.js'
import { nestedType, scalarOrList, scalarType, text, type ValueType } from './value-types.js'

/** One action, and one call of it. The action puts its argument in `box.got`, and answers with `box.next`. */
export interface RoundTrip {
  kind: string
  declarations?: string[]
  /** The source of an action that is called `runAction`. */
  action: string
  /** What the client is given, and what the action must get. */
  input?: object
  got?: unknown
  /** What the action returns, and what the client must give. */
  next?: unknown
  result?: { ok: boolean; status: number; body?: unknown }
  /** What else the client may give, for a type whose members look the same in JSON. */
  mayBeAmbiguous?: boolean
}

type Production = (random: Random, name: string) => Omit<RoundTrip, 'kind'>

const taking = (parameter: string, decorator = ''): string =>
  `${decorator} runAction(value: ${parameter}): void { box.got = value }`
const ok = (body: unknown) => ({ ok: true, status: 200, body })
const bytes = (random: Random) => new Uint8Array(random.list(0, 300, () => random.between(0, 255)))
const file = (random: Random) => new File([bytes(random)], random.pick(['a.png', 'Größe 1.txt', "it's;.bin"]))

/** A type from the grammar that the reader of types is tested with. */
function anyType(random: Random, name: string) {
  for (;;) {
    const { type, declarations, oddities } = generateType(random, name)
    // `DeepReadonly<unknown>` is `{}`, but the grammar would still give it null.
    const source = [type.text, ...declarations].join()
    const losesNull = source.includes('DeepReadonly') && source.includes('unknown')
    if (oddities.size > 0 || losesNull) continue
    return {
      text: `{ value: ${type.text} }`,
      declarations,
      value: () => ({ value: type.value([], noPlaces()) }),
    }
  }
}

/** Mostly from that grammar, and otherwise with the days and bytes that it lacks. */
function jsonType(random: Random, name: string): ValueType & { declarations?: string[] } {
  return random.chance(0.8) ? anyType(random, name) : nestedType(random, 3)
}

function fieldsOf(types: ValueType[]) {
  const names = ['a', 'first name', 'größe', 'c&d'].slice(0, types.length)
  const members = types.map(({ text }, index) => `${JSON.stringify(names[index])}: ${text}`)
  const value = Object.fromEntries(types.map((type, index) => [names[index], type.value()]))
  return { text: `{ ${members.join('; ')} }`, value }
}

const formField = (random: Random) => (random.chance(0.7) ? scalarOrList(random) : nestedType(random, 2))

const productions: Record<string, Production> = {
  path(random) {
    const type = scalarType(random, 'path')
    const value = type.value()
    return { action: taking(type.text, "@Get('/{value}/end')"), input: { path: { value } }, got: value }
  },
  'rest of a path'(random) {
    const value = random.list(1, 3, () => text(random, 'path')).join('/')
    return { action: taking('string', "@Get('/{value*}')"), input: { path: { value } }, got: value }
  },
  query(random) {
    const { text, value } = fieldsOf(random.list(1, 4, () => scalarOrList(random)))
    return { action: taking(`Query<${text}>`), input: { query: value }, got: value }
  },
  'nested query'(random) {
    const type = nestedType(random, 3)
    const filter = type.value()
    return { action: taking(`Query<${type.text}, 'filter'>`), input: { query: { filter } }, got: filter }
  },
  header(random) {
    const type = scalarOrList(random, 'header')
    const value = type.value()
    return {
      action: taking(`Header<${type.text}, 'X-Value'>`),
      input: { headers: { 'X-Value': value } },
      got: value,
    }
  },
  'JSON body'(random, name) {
    const { text, value, declarations } = jsonType(random, name)
    const body = value()
    return { declarations, action: taking(`Body<${text}>`), input: { body }, got: body, mayBeAmbiguous: true }
  },
  form(random) {
    const { text, value } = fieldsOf(random.list(1, 4, () => formField(random)))
    return {
      action: taking(`Body<${text}, 'application/x-www-form-urlencoded'>`),
      input: { body: value },
      got: value,
    }
  },
  'form with files'(random) {
    const files = random.pick([
      { text: 'File', value: () => file(random) },
      { text: 'File[]', value: () => random.list(1, 3, () => file(random)) },
    ])
    const { text, value } = fieldsOf([...random.list(0, 3, () => formField(random)), files])
    return { action: taking(`Body<${text}>`), input: { body: value }, got: value }
  },
  'text body'(random) {
    const body = `a${text(random)}`
    return {
      action: taking(`Body<string, '${random.pick(['text/csv', 'text/*'])}'>`),
      input: { body },
      got: body,
    }
  },
  'binary body'(random) {
    const got = new Uint8Array([1, ...bytes(random)])
    const type = random.pick(['Body<Buffer>', "Body<Buffer, 'image/png'>", "Body<Buffer, '*/*'>"])
    return { action: taking(type), input: { body: random.pick([got, new Blob([got])]) }, got }
  },
  'JSON answer'(random, name) {
    const { text, value, declarations } = jsonType(random, name)
    const next = value()
    const action = `runAction(): ${text} { return box.next }`
    return { declarations, action, next, result: ok(next), mayBeAmbiguous: true }
  },
  stream(random, name) {
    const { text, value, declarations } = jsonType(random, name)
    const next = random.list(0, 3, value)
    const type = random.pick(['', "reply.type('application/x-ndjson');"])
    const action = `async *runAction(reply: FastifyReply): AsyncGenerator<${text}> { ${type} yield* box.next }`
    return { declarations, action, next, result: ok({ $items: next }), mayBeAmbiguous: true }
  },
  'details of an error'(random) {
    const { text, value } = nestedType(random, 2)
    const next = value()
    const action = `runAction(): void { throw new HttpError(409, 'No', { details: box.next as ${text} }) }`
    const body = { code: 409, message: 'No', details: next }
    return { action, next, result: { ok: false, status: 409, body } }
  },
  'text answer'(random) {
    const next = text(random)
    const action = `runAction(reply: FastifyReply): string { reply.type('text/csv'); return box.next }`
    return { action, next, result: ok(next) }
  },
  'binary answer'(random) {
    const next = bytes(random)
    const type = random.pick(['', "reply.type('image/png');"])
    const action = `runAction(reply: FastifyReply): Uint8Array { ${type} return box.next }`
    return { action, next, result: ok(new Blob([next])) }
  },
}

export const kinds = Object.keys(productions)

/** Each kind comes in turn. Those of generated types come three times as often. */
const turns = [...kinds, ...Array(2).fill(['JSON body', 'JSON answer', 'stream']).flat()]

export function generateRoundTrip(random: Random, index: number): RoundTrip {
  const kind = turns[index % turns.length]
  return { kind, ...productions[kind]!(random, `T${index}`) }
}
