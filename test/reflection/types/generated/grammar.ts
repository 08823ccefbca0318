import type { Random } from '../../../truth/random.js'
import { constant, leaf, nullType } from './leaves.js'
import { fieldsOf, literal, objectProductions } from './objects.js'
import { type Context, listOf, membersText, noPlaces, objectOf, type Sample, unionOf } from './sample.js'
import { unionProductions } from './unions.js'

type Production = (context: Context, depth: number) => Sample

const array: Production = (context, depth) => {
  const { random } = context
  const item = context.any(depth)
  const form = random.pick([
    '%[]',
    '(readonly %[])',
    'Array<%>',
    'ReadonlyArray<%>',
    'List<%>',
    'Readonly<%[]>',
    '',
  ])
  const text =
    form.replace('%', () => item.text) ||
    context.declare((name) => `interface ${name} extends Array<${item.text}> {}`)
  return listOf(text, () => random.list(0, 2, () => item), item.isOpen)
}

const tuple: Production = (context, depth) => {
  const { random } = context
  const [one, other] = [context.any(depth), context.any(depth)]
  const of = (text: string, items: () => Sample[]): Sample => listOf(text, items, one.isOpen || other.isOpen)
  const some = (most: number): Sample[] => random.list(0, most, () => other)
  if (random.chance(0.04)) {
    context.oddities.add('hard')
    return of(`[...${other.text}[], ${one.text}]`, () => [...some(2), one])
  }
  return random.pick([
    of(`[${one.text}, ${other.text}]`, () => [one, other]),
    of(`(readonly [first: ${one.text}, second?: ${other.text}])`, () => [one, ...some(1)]),
    of(`[${one.text}, ...${other.text}[]]`, () => [one, ...some(2)]),
    of(`[...[${one.text}, ${other.text}], ${one.text}]`, () => [one, other, one]),
  ])
}

const union: Production = (context, depth) => {
  const members = context.random.list(2, 3, () => context.any(depth))
  return unionOf(context, members.map(({ text }) => text).join(' | '), members)
}

/** Members that have a key in common, so that only their contents tell them apart. */
const overlapping: Production = (context, depth) => {
  const name = context.newKey()
  const members = context.random.list(2, 2, () => {
    const own = context.random.chance(0.5) ? fieldsOf(context, 0) : []
    const fields = [{ name, type: context.any(depth) }, ...own]
    return objectOf(context, membersText(fields), fields)
  })
  return unionOf(context, members.map(({ text }) => text).join(' | '), members)
}

const nullable: Production = (context, depth) => {
  const type = context.any(depth)
  return unionOf(
    context,
    context.random.pick([`${type.text} | null`, `Maybe<${type.text}>`]),
    [type, nullType],
    true,
  )
}

const tagged: Production = (context, depth) => {
  const key = context.newKey()
  const members = context.random.list(2, 3, (index) => {
    const fields = [{ name: key, type: constant(`is${index}`) }, ...fieldsOf(context, depth)]
    return objectOf(context, membersText(fields), fields)
  })
  const whole = unionOf(context, members.map(({ text }) => text).join(' | '), members, true)
  const first = `{ ${JSON.stringify(key)}: 'is0' }`
  const narrowed = context.random.pick([`Extract<${whole.text}, ${first}>`, `(${whole.text} & ${first})`])
  return context.random.chance(0.7) ? whole : { ...members[0]!, fields: undefined, text: narrowed }
}

const dictionary: Production = (context, depth) => {
  const type = context.any(depth)
  const [text, key] = context.random.pick([
    [`Record<string, ${type.text}>`, 'any key'],
    [`{ [key: string]: ${type.text} }`, 'constructor2'],
    [`Partial<Record<string, ${type.text}>>`, 'k'],
    [`Record<number, ${type.text}>`, '12'],
    [`Record<\`x-\${string}\`, ${type.text}>`, 'x-a'],
  ]) as [string, string]
  return { text, isOpen: true, value: (path, places) => ({ [key]: type.value([...path, key], places) }) }
}

const shared: Production = (context, depth) => {
  const type = context.any(depth)
  const list = listOf('', () => [type], type.isOpen)
  return context.random.pick([
    objectOf(context, `Box<${type.text}>`, [{ name: 'item', type }]),
    objectOf(context, `Box<${type.text} | undefined>`, [{ name: 'item', type: { ...type, isLoose: true } }]),
    objectOf(context, `Crate<${type.text}>`, [{ name: 'items', type: list }]),
    objectOf(context, `Pair<${type.text}>`, [
      { name: 'left', type },
      { name: 'right', type: constant(true) },
    ]),
  ])
}

/** Ways to write a type that come back to it. */
const detour: Production = (context, depth) => {
  const type = context.any(depth)
  const { text } = type
  const forms = [
    () => `Box<${text}>['item']`,
    () => `{ key: ${text}; other: 1 }['key']`,
    () => `${text}[][number]`,
    () => `[1, ${text}][1]`,
    () => `ItemOf<${text}[]>`,
    () => `Unboxed<Box<${text}>>`,
    () => `If<true, ${text}, number>`,
    () => `If<false, Mail, ${text}>`,
    () => `('a' extends string ? ${text} : 1)`,
    () => `Same<Same<${text}>>`,
    () => `Awaited<Promise<${text}>>`,
    () => context.declare((name) => `type ${name} = ${text}`),
  ]
  return { ...type, fields: undefined, text: context.random.pick(forms)() }
}

const deeplyMapped: Production = (context, depth) => {
  const before = context.endless
  const type = context.object(depth)
  // The compiler itself refuses to map such a union all the way down.
  if (context.endless > before) return type
  if (context.random.chance(0.5)) return { ...type, fields: undefined, text: `DeepReadonly<${type.text}>` }
  const value: Sample['value'] = (path, places) => type.value(path, { ...places, required: [] })
  return { text: `DeepPartial<${type.text}>`, isOpen: type.isOpen, value }
}

const recursive: Production = (context, depth) => {
  const { random } = context
  const type = context.any(depth)
  const chain = (text: string, length: number): Sample =>
    objectOf(context, text, [
      { name: 'head', type },
      ...(length > 0 ? [{ name: 'tail', type: chain(text, length - 1), optional: true }] : []),
    ])
  const tree = (text: string, height: number): Sample =>
    objectOf(context, text, [
      { name: 'leaf', type },
      {
        name: 'branches',
        type: listOf('', () => random.list(0, height, () => tree(text, height - 1)), type.isOpen),
      },
    ])
  const nested: Sample = {
    text: `Nested<${type.text}>`,
    isOpen: type.isOpen,
    isLoose: type.isLoose,
    value: (path) => [[type.value([...path, 0, 0], noPlaces())], []],
  }
  const named = (opening: string): string =>
    context.declare((name) => `${opening.replace('%', name)} { leaf: ${type.text}; branches: ${name}[] }`)
  // As openapi-typescript writes a reference.
  const indexed = (): string =>
    context.declare((name) => `interface ${name} { node: { head: ${type.text}; tail?: ${name}['node'] } }`)
  const made = random.pick([
    () => chain(`Chain<${type.text}>`, 2),
    () => tree(named(random.pick(['interface %', 'type % =', 'export class %'])), 2),
    () => chain(`${indexed()}['node']`, 2),
    () => (context.endless++, nested),
  ])()
  return { ...made, fields: undefined }
}

const keys: Production = (context, depth) => {
  const { text, fields } = literal(context, depth)
  return { text: `(keyof ${text})`, value: () => context.random.pick(fields!).name }
}

const productions = [
  array,
  array,
  tuple,
  union,
  union,
  overlapping,
  nullable,
  tagged,
  ...unionProductions,
  dictionary,
  shared,
  detour,
  detour,
  deeplyMapped,
  recursive,
  keys,
]

export interface Generated {
  type: Sample
  declarations: string[]
  oddities: Context['oddities']
}

/** A type, and the declarations that it needs. Their names begin with `prefix`. */
export function generateType(random: Random, prefix: string): Generated {
  const declarations: string[] = []
  let keyCount = 0
  const context: Context = {
    random,
    oddities: new Set(),
    endless: 0,
    declare(write) {
      const name = `${prefix}_${declarations.length}`
      declarations.push(write(name))
      return name
    },
    newKey: () => `${random.pick(['k', 'k', 'k', 'a-b', "it's ", '$'])}${keyCount++}`,
    any(depth) {
      if (depth <= 0 || (depth < 3 && random.chance(0.3))) {
        const type = leaf(context)
        if (type.text === 'Json') context.endless++
        return type
      }
      return random.chance(0.35) ? context.object(depth) : random.pick(productions)(context, depth - 1)
    },
    object: (depth) => (depth <= 0 ? literal : random.pick(objectProductions))(context, depth - 1),
  }
  return { type: context.any(3), declarations, oddities: context.oddities }
}
