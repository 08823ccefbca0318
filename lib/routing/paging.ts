import { maximum, minimum } from '../rules/built-in.js'
import type { Field, ObjectShape, Shape } from '../schema/shape/shape.js'
import { leaves, withoutNull } from '../schema/shape/union.js'

const maxPage = 1_000_000
export const defaultPageSize = 20

/** Makes `page` and `limit` whole numbers within bounds, on each side where they have no rule of their own. */
export function boundPaging(field: Field, maxPageSize: number): Field {
  const upper = field.name === 'page' ? maxPage : field.name === 'limit' ? maxPageSize : undefined
  const shape = withoutNull(field.shape)
  if (!upper || (shape.kind !== 'number' && shape.kind !== 'integer')) return field
  const own = shape.rules ?? []
  const has = (side: RegExp): boolean =>
    own.some(({ keywords }) => Object.keys(keywords).some((key) => side.test(key)))
  const isCapped = has(/maximum|enum/i)
  const rules = [...(has(/minimum|enum/i) ? [] : [minimum(1)]), ...own, ...(isCapped ? [] : [maximum(upper)])]
  const { absent } = field
  const exceeds =
    !isCapped && typeof absent === 'object' && 'value' in absent && (absent.value as number) > upper
  return {
    ...field,
    shape: { kind: 'integer', rules, notes: shape.notes },
    absent: exceeds ? { value: upper } : absent,
  }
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
  const lists = leaves(returned).map((leaf): Shape =>
    leaf.kind === 'unknown' ? { kind: 'array', items: leaf } : (itemsOfPage(leaf) ?? leaf),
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
