import type { Context, Sample } from './sample.js'

/** What all the types of a file share, so that two of them can be mistaken for each other. */
export const prelude = `
/** @format email */ type Mail = string
/** @maximum 9 */ type Digit = int
enum Colour { Red = 'red', Blue = 'blue' }
enum Level { Low, High }
interface Box<T> { item: T }
export class Crate<T> { items!: T[] }
type Pair<A, B = boolean> = { left: A; right: B }
type List<T> = T[]
type Maybe<T> = T | null
type Same<T> = T
interface Chain<T> { head: T; tail?: Chain<T> }
type Nested<T> = T | Nested<T>[]
type Json = string | number | boolean | null | Json[] | { [key: string]: Json }
type Brand<T, Name> = T & { readonly __brand?: Name }
type Simplify<T> = { [K in keyof T]: T[K] } & {}
type Nullable<T> = { [K in keyof T]: T[K] | null }
type Listed<T> = { [K in keyof T]-?: Exclude<T[K], undefined>[] }
type Wrapped<T> = { [K in keyof T]-?: { to: Exclude<T[K], undefined> } }
type Renamed<T> = { [K in keyof T as \`x_\${K & string}\`]: T[K] }
type Chosen<T, Keys> = { [K in Keys & keyof T]: T[K] }
type DeepPartial<T> = T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T
type DeepReadonly<T> = { readonly [K in keyof T]: DeepReadonly<T[K]> }
type ItemOf<T> = T extends readonly (infer U)[] ? U : never
type Unboxed<T> = T extends Box<infer U> ? U : T
type If<C, A, B> = C extends true ? A : B
`

export const nullType: Sample = { text: 'null', value: () => null, isLoose: true }

export function constant(value: unknown): Sample {
  return { text: JSON.stringify(value), value: () => value }
}

export function leaf({ random, oddities }: Context): Sample {
  const of = (text: string, ...values: unknown[]): Sample => ({ text, value: () => random.pick(values) })
  const ruled = (text: string, good: unknown, bad: unknown): Sample => ({
    text,
    value: (path, places) => (places.ruled.push([path, bad]), good),
  })
  if (random.chance(0.008)) {
    oddities.add('uncarried')
    return of(
      random.pick([
        'Map<string, number>',
        'Set<string>',
        'symbol',
        '(() => void)',
        'RegExp',
        'Promise<string>',
      ]),
      {},
    )
  }
  const anyJson = [{ a: [1, { b: null }] }, [], 'a', 0, null]
  return random.pick([
    of('string', '', 'a "b"\n', 'ü'),
    of('string', 'text'),
    of('number', 0, -1.5, 1e21),
    of('boolean', true, false),
    of('Date', new Date(0), new Date('2027-04-30T12:00:00.123Z')),
    of('bigint', 9007199254740993n),
    of("('a' | 'b')", 'a', 'b'),
    of("(1 | 'one' | true)", 1, 'one', true),
    of('`${Colour}`', 'red', 'blue'),
    of('Level', 0, 1),
    of('`id-${string}`', 'id-', 'id-x'),
    of('`${number}px`', '1px', '-1.5px'),
    of("`${'a' | 'b'}.${string}/${number}`", 'a.x/1', 'b./20'),
    of('Uppercase<string>', 'AB', ''),
    of("Brand<string, 'id'>", 'x'),
    ruled('int', 7, 1.5),
    ruled('Mail', 'a@b.cd', 'nope'),
    ruled('Mail', 'kim@example.com', ''),
    ruled('Digit', 9, 10),
    { ...of('unknown', ...anyJson), isLoose: true, isOpen: true },
    { ...of('Json', ...anyJson), isLoose: true, isOpen: true },
  ])
}
