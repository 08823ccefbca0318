import { isPlainObject } from '../../../rules/is-plain-object.js'
import { type Container, memberFor, partsOf } from '../../shape/follow-value.js'
import type { Shape } from '../../shape/shape.js'

/**
 * A library's output without the keys that the client sent and the type does not declare. ArkType, for one, would pass
 * an undeclared `isAdmin` on to the action. A key that the schema itself added stays. Only what changes is copied.
 */
export function declaredPart(type: Shape, output: unknown, sent: unknown): unknown {
  if (!isPlainContainer(output) || !isPlainContainer(sent)) return output
  const shape = memberFor(type, output)
  if (!shape || declaresNoKeys(shape)) return output

  const parts = partsOf(shape, output)
  const kept = parts.flatMap(([key, part]): [key: string | number, value: unknown][] => {
    const value = output[key]
    const wasSent = Object.hasOwn(sent, key)
    if (!wasSent) return [[key, value]]
    if (part) return [[key, declaredPart(part, value, sent[key])]]
    if (shape.kind === 'object') return []
    // A tuple keeps its length.
    return [[key, value]]
  })
  const isUnchanged = kept.length === parts.length && kept.every(([key, value]) => value === output[key])
  if (isUnchanged) return output
  return Array.isArray(output) ? kept.map(([, value]) => value) : Object.fromEntries(kept)
}

function isPlainContainer(value: unknown): value is Container {
  return Array.isArray(value) || isPlainObject(value)
}

/** A type such as `object` says nothing of its keys, so all of them stay. */
function declaresNoKeys(shape: Shape): boolean {
  if (shape.kind !== 'object') return false
  return shape.fields.length === 0 && !shape.rest
}
