import type { Class } from '../../../types/class.js'
import { type Attributes, attributesByClass, type Position } from '../../attributes/metadata.js'

/**
 * The running class that declares a field or a parameter, and so holds its attributes.
 * An interface's field has none.
 */
export interface FieldSource {
  owner: Class
  position: Position
  /** Instances of the class are made without running its constructor. */
  bare?: boolean
}

/** The attributes of one kind that are written on the field itself, in its class or a base class. */
export function ownAttributes<Kind extends keyof Attributes>(
  source: FieldSource | undefined,
  kind: Kind,
): Attributes[Kind][] {
  if (!source) return []
  return attributesByClass(source.owner, kind, source.position).flat() as Attributes[Kind][]
}
