import { maximum, minimum } from '../rules/built-in.js'
import type { Field, ObjectShape, Shape } from '../schema/shape/shape.js'
import { flatMembers, withoutNull } from '../schema/shape/union.js'

const maxPage = 1_000_000
export const defaultPageSize = 20

/** Makes `page` and `limit` whole numbers within bounds, on each side where they have no rule of their own. */
export function boundPaging(field: Field, maxPageSize: number): Field {
  const upper = field.name === 'page' ? maxPage : field.name === 'limit' ? maxPageSize : undefined
  if (!upper) return field
  const numbers = flatMembers(field.shape).filter(isNumeric)
  if (numbers.length === 0) return field
  const { absent } = field
  const isDefaultTooLarge =
    typeof absent === 'object' &&
    'value' in absent &&
    (absent.value as number) > upper &&
    !numbers.some((number) => hasBound(number, /maximum|enum/i))
  return {
    ...field,
    shape: bounded(withoutNull(field.shape), upper),
    absent: isDefaultTooLarge ? { value: upper } : absent,
  }
}

function isNumeric({ kind }: Shape): boolean {
  return kind === 'number' || kind === 'integer'
}

function hasBound({ rules = [], published = [] }: Shape, side: RegExp): boolean {
  return [...rules, ...published].some(({ keywords }) => Object.keys(keywords).some((key) => side.test(key)))
}

function bounded(shape: Shape, upper: number): Shape {
  if (shape.kind === 'union')
    return { ...shape, identity: undefined, members: shape.members.map((member) => bounded(member, upper)) }
  if (!isNumeric(shape)) return shape
  const rules = [
    ...(hasBound(shape, /minimum|enum/i) ? [] : [minimum(1)]),
    ...(shape.rules ?? []),
    ...(hasBound(shape, /maximum|enum/i) ? [] : [maximum(upper)]),
  ]
  return { ...shape, identity: undefined, kind: 'integer', rules }
}

export function pagingFields(): Field[] {
  return [
    { name: 'page', shape: { kind: 'integer' }, absent: { value: 1 } },
    { name: 'limit', shape: { kind: 'integer' }, absent: { value: defaultPageSize } },
  ]
}

const counters = ['total', 'page', 'per_page']

/** The items of a shape that has the fields of `Page`. */
export function itemsOfPage(shape: Shape): Shape | undefined {
  if (shape.kind !== 'object') return undefined
  const field = (wanted: string): Field | undefined => shape.fields.find(({ name }) => name === wanted)
  return counters.every(field) ? field('data')?.shape : undefined
}

/** The answer of an `@ApiPaginated` action that returns this, unless it is neither an array nor a page. */
export function pageShape(returned: Shape, dataField: string): Shape | undefined {
  if (dataField === 'data' && itemsOfPage(returned)) return returned
  const lists = flatMembers(returned).map((member): Shape =>
    member.kind === 'unknown' ? { kind: 'array', items: member } : (itemsOfPage(member) ?? member),
  )
  if (!lists.every((list) => list.kind === 'array')) return undefined
  const [list, ...others] = lists.filter(({ items }) => items.kind !== 'never')
  const data: Shape = others.length > 0 ? { kind: 'union', members: [list!, ...others] } : (list ?? lists[0]!)
  const fields = counters.map((name): Field => ({ name, shape: { kind: 'integer' }, absent: 'required' }))
  return {
    kind: 'object',
    fields: [{ name: dataField, shape: data, absent: 'required' }, ...fields],
  } satisfies ObjectShape
}
