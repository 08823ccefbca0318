import type { int } from './int.js'

/** One page of a collection. */
export interface Page<Item> {
  data: Item[]
  /** The number of items on all pages. */
  total: int
  page: int
  per_page: int
}
