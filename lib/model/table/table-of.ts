import { sharedByCopies } from '../../copies/shared-by-copies.js'
import type { TableInfo } from './table-info.js'

/** The table of each base class that `Model` has made. */
export const tables = sharedByCopies('tables', () => new WeakMap<object, TableInfo>())

export function tableOf(modelClass: unknown): TableInfo | undefined {
  if (typeof modelClass !== 'function') return undefined
  return tables.get(modelClass) ?? tableOf(Object.getPrototypeOf(modelClass))
}
