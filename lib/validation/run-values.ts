import { isPlainObject } from '../rules/is-plain-object.js'
import { hasField, readField, writeField } from './field-access.js'
import { applyFilters } from './filters.js'
import type { Run, Setup } from './run.js'

export function filteredValue(source: Setup | Run, field: string): unknown {
  if ('filtered' in source && source.filtered.has(field)) return source.filtered.get(field)
  return applyFilters(source.filters.get(field) ?? [], readField(field, source.data, source.entity))
}

/**
 * Filters each field once, and hands the entity the values that are about to be validated. Keys of the data
 * that have no validator or filter stay out of it, so that a caller cannot set `isAdmin`.
 */
export function filterAndAssignValues(run: Run): void {
  const { data, entity, filters, validators } = run
  for (const field of filters.keys()) run.filtered.set(field, filteredValue(run, field))
  if (!entity) return

  for (const field of new Set([...filters.keys(), ...validators.flatMap(([fields]) => fields)])) {
    const given = data !== undefined && data !== entity && hasField(data, field)
    if (!given && !filters.has(field)) continue
    const value = filteredValue(run, field)
    if (value !== undefined) writeField(entity, field, value)
  }
}

/** What a callback is given: the entity, or else the data with its filters applied. */
export function subjectOf({ data = {}, entity, filtered }: Run): object {
  if (entity || filtered.size === 0 || !isPlainObject(data)) return entity ?? data
  return { ...data, ...Object.fromEntries([...filtered].filter(([, value]) => value !== undefined)) }
}
