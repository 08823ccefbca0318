import { reachable } from '../../shape/reachable.js'
import type { Shape } from '../../shape/shape.js'

/** Takes the fields that a library's schema marks as `writeOnly` out of a response's shape, at any depth. */
export function withholdWriteOnlyFields(root: Shape): void {
  for (const object of reachable(root)) {
    if (object.kind !== 'object') continue
    const withheld = object.fields.filter(({ shape }) => isWriteOnly(shape))
    if (withheld.length === 0) continue
    object.withheld = withheld
    object.fields = object.fields.filter((field) => !withheld.includes(field))
  }
}

/** The mark also holds for `Password | null` and for `Password[]`. */
function isWriteOnly(field: Shape): boolean {
  const shapes = new Set([field])
  // A loop over a set also visits what is added on the way.
  for (const shape of shapes) {
    if (shape.notes?.writeOnly) return true
    if (shape.kind === 'array') shapes.add(shape.items)
    if (shape.kind === 'union') shape.members.forEach((member) => shapes.add(member))
  }
  return false
}
