import { generateType } from '../../reflection/types/generated/grammar.js'
import { Random } from '../../truth/random.js'

/** A type as TypeScript. Its last line is the type itself, and those before are the declarations that it needs. */
export type Source = string

export interface TypeChange {
  name: string
  kind: string
  /** True if it keeps the type's meaning. */
  isRefactoring: boolean
  before: Source
  after: Source
  /** The name of a field that only one of the two has. */
  field?: string
}

/** Marks each leaf that the grammar picks as «number:text», so that an edit can find it wherever it is repeated. */
export class MarkingRandom extends Random {
  #count = 0

  override pick<Item>(items: readonly Item[]): Item {
    const item: any = super.pick(items)
    const isLeaf = items.some((each: any) => each?.text === 'Digit') && item.text !== 'Json'
    return isLeaf ? { ...item, text: `«${this.#count++}:${item.text}»` } : item
  }
}

const namedLeaves =
  'string number boolean Date bigint int Mail Digit Level Colour unknown Json object string[]'
const literalLeaves = ["'a'", "('a' | 'b')", "('a' | 'b' | 'c')", "(1 | 'one' | true)", '`id-${string}`']
const leaves = [...namedLeaves.split(' '), ...literalLeaves]

/** A type, with the tags of a rule in two strengths. */
const rules = [
  ['string', '@maxLength 3', '@maxLength 6'],
  ['string', '@minLength 2', '@minLength 1'],
  ['string', '@format uuid', '@format email'],
  ['string', '@pattern ^[a-c]+$', '@pattern ^[a-z]+$'],
  ['int', '@minimum 1', '@exclusiveMinimum -2'],
  ['int', '@multipleOf 4', '@multipleOf 2'],
  ['number', '@exclusiveMaximum 5', '@maximum 5'],
  ['boolean[]', '@maxItems 1', '@maxItems 2'],
  ['boolean[]', '@minItems 1', '@uniqueItems'],
]

type Versions = Pick<TypeChange, 'before' | 'after' | 'field'>
type Edit = (source: Source, random: Random, name: string) => Versions | undefined

/** Rewrites one leaf, in the old type and in the new. */
function atLeaf(
  source: Source,
  random: Random,
  write: (leaf: string) => [string, string],
): Versions | undefined {
  const marks = [...source.matchAll(/«\d+:(.*?)»/g)]
  if (marks.length === 0) return undefined
  const [mark, leaf] = random.pick(marks)
  const [before, after] = write(leaf!).map((text) => source.replaceAll(mark, () => text))
  return { before: before!, after: after! }
}

/** Rewrites the start of one field, such as `"k3"?: `. */
function atField(
  source: Source,
  random: Random,
  write: (key: string, mark: string) => string,
): Versions | undefined {
  const fields = [...source.matchAll(/("[^"]+")(\??): (?!"is\d"|'is0')/g)]
  if (fields.length === 0) return undefined
  const [text, key, mark] = random.pick(fields)
  return { before: source, after: source.replaceAll(text, () => write(key!, mark!)) }
}

function declaring(declarations: string, versions: Versions | undefined): Versions | undefined {
  return (
    versions && {
      ...versions,
      before: `${declarations}\n${versions.before}`,
      after: `${declarations}\n${versions.after}`,
    }
  )
}

function addingField(mark: string): Edit {
  return (source, random) => {
    const versions = atField(
      source,
      random,
      (key, own) => `"added"${mark}: ${random.pick(leaves)}; ${key}${own}: `,
    )
    return versions && { ...versions, field: 'added' }
  }
}

const wrapping =
  (write: (leaf: string, random: Random) => string): Edit =>
  (source, random) =>
    atLeaf(source, random, (leaf) => [leaf, write(leaf, random)])

const changes: Record<string, Edit> = {
  'another leaf': wrapping((_, random) => random.pick(leaves)),
  'one more member': wrapping((leaf, random) => `(${leaf} | ${random.pick(leaves)})`),
  'an object as a member': wrapping((leaf, random) => `(${leaf} | { other${random.pick(['', '?'])}: int })`),
  nullable: wrapping((leaf) => `(${leaf} | null)`),
  'a container': wrapping((leaf, random) =>
    random.pick([`${leaf}[]`, `[${leaf}]`, `Record<string, ${leaf}>`]),
  ),
  'a longer tuple': (source, random) =>
    atLeaf(source, random, (leaf) => [`[${leaf}]`, `[${leaf}, ${random.pick(['int', 'int?', '...int[]'])}]`]),
  'an optional field': addingField('?'),
  'a required field': addingField(''),
  'optional or not': (source, random) => atField(source, random, (key, mark) => `${key}${mark ? '' : '?'}: `),
  'a renamed field'(source, random) {
    const keys = source.match(/"[^"]+"(?=\??: )/g)
    if (!keys) return undefined
    const key = random.pick(keys)
    const [before, after] = ['"first"', '"second"'].map((text) => source.replaceAll(key, text))
    return { before: before!, after: after!, field: 'first|second' }
  },
  'another tag': (source) =>
    source.includes('"is1"') ? { before: source, after: source.replace('"is1"', '"is7"') } : undefined,
  'one more tagged member'(source) {
    const after = source.replace(
      /\{ ("[^"]+"): "is1"/,
      (text, key) => `{ ${key}: "is9"; more: int } | ${text}`,
    )
    return after === source ? undefined : { before: source, after }
  },
  'another rule'(source, random, name) {
    const [type, one, other] = random.pick(rules)
    const declarations = `/** ${one} */ type ${name}One = ${type}\n/** ${other} */ type ${name}Other = ${type}`
    return declaring(
      declarations,
      atLeaf(source, random, () => [`${name}One`, random.pick([`${name}Other`, type!])]),
    )
  },
  'another default'(source, random, name) {
    const declarations = `export class ${name}One { size: int = 1 }\nexport class ${name}Other { size: int = 2 }`
    return declaring(
      declarations,
      atLeaf(source, random, () => [`${name}One`, `${name}Other`]),
    )
  },
}

const refactorings: Record<string, Edit> = {
  'a named object': (source, random, name) =>
    declaring(
      `interface ${name}Named { a: int; b?: string }`,
      atLeaf(source, random, () => ['{ b?: string; a: int }', `${name}Named`]),
    ),
  'a named type'(source, _, name) {
    const lines = source.split('\n')
    return {
      before: source,
      after: [...lines.slice(0, -1), `type ${name}Whole = ${lines.at(-1)}`, `${name}Whole`].join('\n'),
    }
  },
  'other names': (source, _, name) => ({
    before: source,
    after: source.replaceAll(`${name}_`, `${name}Other_`),
  }),
  'a reordered union': (source, random) =>
    atLeaf(source, random, (leaf) => [
      `({ p: ${leaf} } | { q?: int } | null)`,
      `(null | { q?: int } | { p: ${leaf} })`,
    ]),
  'a union by its tag': (source, random) =>
    atLeaf(source, random, (leaf) => [
      `{ t: 'x' | 'y'; v: ${leaf} }`,
      `({ t: 'x'; v: ${leaf} } | { t: 'y'; v: ${leaf} })`,
    ]),
  'an enum as literals': (source, random) => atLeaf(source, random, () => ['Colour', "('blue' | 'red')"]),
}

/** A generated type and an edit of it. Half of the edits run backwards, so that what is added is also taken away. */
export function generateChange(random: MarkingRandom, name: string, isRefactoring: boolean): TypeChange {
  const [kind, edit] = random.pick(Object.entries(isRefactoring ? refactorings : changes))
  for (;;) {
    const { type, declarations, oddities } = generateType(random, name)
    const versions = oddities.size === 0 && edit([...declarations, type.text].join('\n'), random, name)
    if (!versions) continue
    const sources = [versions.before, versions.after].map((source) => source.replace(/«\d+:|»/g, ''))
    const [before, after] = random.chance(0.5) ? sources : sources.toReversed()
    // The compiler refuses to map a type that holds itself all the way down.
    const mapsJson = sources.some((source) => source.includes('Deep') && source.includes('Json'))
    if (before !== after && !mapsJson)
      return { name, kind, isRefactoring, before: before!, after: after!, field: versions.field }
  }
}
