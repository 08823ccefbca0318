import type { Random } from '../../../truth/random.js'

export type Path = (string | number)[]

/** The places in a value where it can be spoiled. */
export interface Places {
  /** Objects whose type declares all their keys. */
  closed: Path[]
  /** Keys that must be there. */
  required: Path[]
  /** Values that have a rule, each with one that breaks it. */
  ruled: [Path, unknown][]
}

/** A type as TypeScript, with a way to make its values. */
export interface Sample {
  text: string
  value(path: Path, places: Places): unknown
  /** It may be null or missing. */
  isLoose?: boolean
  /** Somewhere in it, any key is declared. */
  isOpen?: boolean
  /** For a type that is one object. */
  fields?: Field[]
}

export interface Field {
  name: string
  type: Sample
  optional?: boolean
}

/** What the grammar knows while it writes one type. */
export interface Context {
  random: Random
  /** Adds a declaration under a new name, and gives that name. */
  declare(write: (name: string) => string): string
  /** A field name that the type does not have yet. */
  newKey(): string
  any(depth: number): Sample
  object(depth: number): Sample
  /** How many unions that contain themselves it has used. */
  endless: number
  /** What the type holds that may be reported. `uncarried` is what JSON cannot carry. */
  oddities: Set<'uncarried' | 'hard'>
}

export const noPlaces = (): Places => ({ closed: [], required: [], ruled: [] })

export function membersText(fields: Field[]): string {
  return `{ ${fields.map(({ name, type, optional }) => `${JSON.stringify(name)}${optional ? '?' : ''}: ${type.text}`).join('; ')} }`
}

export function objectOf({ random }: Context, text: string, fields: Field[]): Sample {
  return {
    text,
    fields,
    isOpen: fields.some(({ type }) => type.isOpen),
    value(path, places) {
      places.closed.push(path)
      const present = fields.filter(({ optional }) => !optional || random.chance(0.7))
      for (const { name, optional, type } of present)
        if (!optional && !type.isLoose) places.required.push([...path, name])
      return Object.fromEntries(present.map(({ name, type }) => [name, type.value([...path, name], places)]))
    },
  }
}

export function listOf(text: string, items: () => Sample[], isOpen: boolean | undefined): Sample {
  return {
    text,
    isOpen,
    value: (path, places) => items().map((item, index) => item.value([...path, index], places)),
  }
}

/** Only where the members cannot be mistaken for each other does a spoiled member spoil the union. */
export function unionOf({ random }: Context, text: string, members: Sample[], areApart = false): Sample {
  const isOpen = members.some((member) => member.isOpen)
  return {
    text: `(${text})`,
    isOpen,
    isLoose: members.some((member) => member.isLoose),
    value(path, places) {
      const inner = areApart ? places : { ...noPlaces(), ...(!isOpen && { closed: places.closed }) }
      return random.pick(members).value(path, inner)
    },
  }
}
