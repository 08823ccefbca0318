import { ImplicitAny, NoJsonForm, TypeTooLarge, UnresolvedType } from '../diagnostics/errors.js'
import type { TypeNode } from './type-node.js'

const otherType = 'Use a string, number, boolean, Date, bigint, array, record, class or interface instead.'
const brokenImportFix = 'Fix its import or install its package; `tsc --noEmit` shows the cause.'

/** The error with which a type stops start-up. */
export function unreadableTypeError(node: TypeNode & { kind: 'problem' }, place: string): Error {
  const error = errorWithoutCause(node, place)
  if (node.cause) error.message += ` The compiler says: ${node.cause}`
  return error
}

function errorWithoutCause({ problem, text, fix }: TypeNode & { kind: 'problem' }, place: string): Error {
  if (problem === 'implicitAny') return new ImplicitAny(place)
  if (problem === 'tooLarge') return new TypeTooLarge(place, text, fix)
  return problem === 'unresolved'
    ? new UnresolvedType(place, text, fix ?? brokenImportFix)
    : new NoJsonForm(place, text, fix ?? otherType)
}
