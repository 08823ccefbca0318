import type { Shape } from '../schema/shape/shape.js'
import type { Keywords } from '../schema/typebox/rule-keywords.js'

/**
 * The names and docblocks of an enum's members.
 * Generators pair them with `enum` by position, after any rule has narrowed it.
 */
export function enumKeywords(shape: Shape, rules: Keywords[]): Keywords[] {
  if (shape.kind !== 'enum' || !shape.labels) return []
  const labels = shape.values
    .filter((value) => rules.every((rule) => (rule.enum as unknown[] | undefined)?.includes(value) ?? true))
    .map((value) => shape.labels!.find((label) => label.value === value))
  if (!labels.every((label) => label !== undefined)) return []
  const names = labels.map(({ name }) => name)
  // A union of two enums may have a name twice, which no generated enum can.
  if (new Set(names).size < names.length) return []
  const descriptions = labels.map(({ description }) => description ?? '')
  return [
    { 'x-enum-varnames': names, ...(descriptions.some(Boolean) && { 'x-enum-descriptions': descriptions }) },
  ]
}
