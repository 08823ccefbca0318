import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { MarkedType } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { modelTables } from '../types/columns/tables.js'
import { traceColumn } from '../types/columns/trace-column.js'

/** The hidden columns of a row that Drizzle gives, and the other columns by which such a row is known. */
export function hiddenColumnsOfRow(reflector: Reflector, type: Type): MarkedType | undefined {
  const tables = modelTables(reflector).filter(
    ({ hidden, hasVagueHidden }) => hidden.size > 0 && !hasVagueHidden,
  )
  if (tables.length === 0) return undefined
  return reflector.memo(hiddenColumnsOfRow, type.id, () => {
    const properties = type.getProperties()
    // A table has a property for each column too, and a record knows its own marks.
    const isRow = !properties.some(({ name }) => name === '_' || name === '__model')
    if (!isRow) return undefined
    const hidden = properties
      .filter(({ name }) => tables.some((table) => table.hidden.has(name)))
      .filter((property) => isHiddenColumn(reflector, type, property))
    if (hidden.length === 0) return undefined
    const required = properties.filter((each) => !hidden.includes(each) && hasValue(reflector, each))
    return { writeOnly: hidden.map(({ name }) => name), required: required.map(({ name }) => name) }
  })
}

function isHiddenColumn(reflector: Reflector, row: Type, property: Symbol): boolean {
  const origin = traceColumn(reflector, row, property)
  if (!origin || origin.isGuess) return false
  return origin.tables.some(({ hidden }) => hidden.has(origin.column))
}

/** Code that copies a row key by key often drops its nulls. */
function hasValue(reflector: Reflector, property: Symbol): boolean {
  if (property.flags & SymbolFlags.Optional) return false
  const type = reflector.checker.getTypeOfSymbol(property)
  return type.getNonNullableType() === type
}
