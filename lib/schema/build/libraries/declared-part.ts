import { isPlainObject } from '../../../rules/is-plain-object.js'
import { memberFor, partsOf } from '../../shape/follow-value.js'
import type { Shape } from '../../shape/shape.js'

type Data = Record<string | number, unknown>

const isData = (value: unknown): value is Data => Array.isArray(value) || isPlainObject(value)

/** A library's output without the keys that the client sent and the type does not declare. ArkType keeps them. */
export function declaredPart(type: Shape, output: unknown, sent: unknown): unknown {
  const shape = isData(output) && isData(sent) && memberFor(type, output)
  if (!shape || (shape.kind === 'object' && shape.fields.length === 0 && !shape.rest)) return output
  const parts = partsOf(shape, output)
  const kept = parts.flatMap(([key, part]) => {
    const value = (output as Data)[key]
    if (!Object.hasOwn(sent as Data, key)) return [[key, value] as const]
    if (!part) return shape.kind === 'object' ? [] : [[key, value] as const]
    return [[key, declaredPart(part, value, (sent as Data)[key])] as const]
  })
  const isSame = kept.length === parts.length && kept.every(([key, value]) => value === (output as Data)[key])
  if (isSame) return output
  return Array.isArray(output) ? kept.map(([, value]) => value) : Object.fromEntries(kept)
}
