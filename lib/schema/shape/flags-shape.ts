import { flags } from '../../rules/flags.js'
import type { EnumShape, Shape } from './shape.js'

/** An enum of flags is an integer, since JSON Schema's `enum` would have to list every combination. */
export function flagsShape({ values, labels = [] }: Pick<EnumShape, 'values' | 'labels'>): Shape {
  const list = labels.map(({ name, value }) => `${name} = ${value}`).join(', ')
  const notes = { description: `Any combination of these flags: ${list}.` }
  const rule = flags(values as number[])
  // The bounds do not show that a flag is gone, or has another bit. With this keyword, `diff` sees it.
  const byName = Object.fromEntries(labels.map(({ name, value }) => [name, value]))
  const named = { ...rule, keywords: { 'x-flags': byName }, exact: false }
  return { kind: 'integer', rules: [rule], published: [named], notes }
}
