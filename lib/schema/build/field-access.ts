import type { Access } from '../../attributes/metadata.js'
import type { FieldNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

/** What the docblocks of a field say of its direction. JSDoc's own `@readonly` only forbids assignment. */
export function taggedAccess({ doc, loans = [] }: FieldNode): Access[] {
  return [doc, ...loans.map((loan) => loan.doc)]
    .flatMap((each) => each?.tags ?? [])
    .flatMap(([name]): Access[] => {
      if (name === 'readOnly') return ['readOnly']
      return name.toLowerCase() === 'writeonly' ? ['writeOnly'] : []
    })
}

/** Whether a field with these marks is part of requests, or of responses. */
export function travels(node: FieldNode, access: Access[], direction: Direction): boolean {
  if (direction === 'input') return !access.includes('readOnly') && !node.getter && !node.copied
  if (access.includes('writeOnly') || node.type.kind === 'never') return false
  return !node.getter || access.includes('readOnly')
}
