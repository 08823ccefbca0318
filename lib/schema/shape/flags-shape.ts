import { flags } from '../../rules/flags.js'
import type { EnumShape, Shape } from './shape.js'

/** An enum of flags is an integer, since JSON Schema's `enum` would have to list every combination. */
export function flagsShape({ values, labels = [] }: Pick<EnumShape, 'values' | 'labels'>): Shape {
  const list = labels.map(({ name, value }) => `${name} = ${value}`).join(', ')
  const notes = { description: `Any combination of these flags: ${list}.` }
  return { kind: 'integer', rules: [flags(values as number[])], notes }
}
