import { constant, nullType } from './leaves.js'
import { type Context, type Field, listOf, membersText, objectOf, type Sample, unionOf } from './sample.js'

type Production = (context: Context, depth: number) => Sample

export function fieldsOf(context: Context, depth: number): Field[] {
  const { random } = context
  return random.list(1, 3, () => ({
    name: context.newKey(),
    type: context.any(depth),
    optional: random.chance(0.3),
  }))
}

const keysText = (fields: Field[]): string => fields.map(({ name }) => JSON.stringify(name)).join(' | ')

export const literal: Production = (context, depth) => {
  const fields = fieldsOf(context, depth)
  return objectOf(context, membersText(fields), fields)
}

const declared: Production = (context, depth) => {
  const fields = fieldsOf(context, depth)
  const opening = context.random.pick(['interface %', 'type % =', 'export class %'])
  return objectOf(
    context,
    context.declare((name) => `${opening.replace('%', name)} ${membersText(fields)}`),
    fields,
  )
}

const inherited: Production = (context, depth) => {
  const [own, base] = [fieldsOf(context, depth), context.object(depth)]
  const parent = context.declare((name) => `type ${name} = ${base.text}`)
  const text = context.declare((name) => `interface ${name} extends ${parent} ${membersText(own)}`)
  return objectOf(context, text, [...base.fields!, ...own])
}

const subclass: Production = (context, depth) => {
  const [own, given, key] = [fieldsOf(context, depth), context.any(depth), context.newKey()]
  const parent = context.declare((name) => `export class ${name}<T> { ${JSON.stringify(key)}!: T }`)
  const text = context.declare(
    (name) => `export class ${name} extends ${parent}<${given.text}> ${membersText(own)}`,
  )
  return objectOf(context, text, [{ name: key, type: given }, ...own])
}

const generic: Production = (context, depth) => {
  const [one, other] = [context.any(depth), context.any(depth)]
  const [key, second] = [context.newKey(), context.newKey()]
  const members = `{ ${JSON.stringify(key)}: A; ${JSON.stringify(second)}?: B }`
  const name = context.declare((each) =>
    context.random.chance(0.5)
      ? `interface ${each}<A, B> ${members}`
      : `type ${each}<B, A = B> = Same<${members.replace(/\b[AB]\b/g, (letter) => (letter === 'A' ? 'B' : 'A'))}>`,
  )
  return objectOf(context, `${name}<${one.text}, ${other.text}>`, [
    { name: key, type: one },
    { name: second, type: other, optional: true },
  ])
}

const intersection: Production = (context, depth) => {
  const [one, other] = [context.object(depth), context.object(depth)]
  const shared = { name: context.newKey(), type: constant('b') }
  const sides = ["'a' | 'b'", "'b' | 'c'"].map((text) => `{ ${JSON.stringify(shared.name)}: ${text} }`)
  const overlaps = context.random.chance(0.3)
  const parts = [one.text, other.text, ...(overlaps ? sides : context.random.pick([[], ['object']]))]
  return objectOf(context, `(${parts.join(' & ')})`, [
    ...one.fields!,
    ...other.fields!,
    ...(overlaps ? [shared] : []),
  ])
}

const record: Production = (context, depth) => {
  const type = context.any(depth)
  const fields = context.random.list(1, 2, () => ({ name: context.newKey(), type }))
  return objectOf(context, `Record<${keysText(fields)}, ${type.text}>`, fields)
}

const mapped: Production = (context, depth) => {
  const { random } = context
  const { text, fields } = context.object(depth) as Required<Sample>
  const each = (name: string, change: (field: Field) => Partial<Field>): Sample =>
    objectOf(
      context,
      `${name}<${text}>`,
      fields.map((field) => ({ ...field, ...change(field) })),
    )
  const [first, ...others] = fields as [Field, ...Field[]]
  return random.pick([
    each('Partial', () => ({ optional: true })),
    each('Required', () => ({ optional: false })),
    each('Readonly', () => ({})),
    each('Simplify', () => ({})),
    each('Renamed', ({ name }) => ({ name: `x_${name}` })),
    each('Nullable', ({ type }) => ({ type: unionOf(context, '', [type, nullType], true) })),
    each('Listed', ({ type }) => ({ optional: false, type: listOf('', () => [type], type.isOpen) })),
    each('Wrapped', ({ type }) => ({ optional: false, type: objectOf(context, '', [{ name: 'to', type }]) })),
    objectOf(context, `Pick<${text}, ${keysText([first])}>`, [first]),
    objectOf(context, `Chosen<${text}, ${keysText([first])}>`, [
      { ...first, optional: false, type: { ...first.type, isLoose: first.type.isLoose || first.optional } },
    ]),
    objectOf(
      context,
      `Omit<${text}, ${others.length > 0 ? keysText([first]) : 'never'}>`,
      others.length > 0 ? others : fields,
    ),
  ])
}

export const objectProductions = [
  literal,
  declared,
  declared,
  inherited,
  subclass,
  generic,
  intersection,
  record,
  mapped,
  mapped,
  mapped,
]
