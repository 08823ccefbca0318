import type { Node } from 'typescript/ast'
import type { Warning } from '../../diagnostics/warnings.js'
import type { Reflector } from '../checker/reflector.js'
import { nameOf } from '../checker/syntax.js'
import type { ThrowCause } from './possible-throw.js'

/** A warning in place of an error that could not be read. It reaches every action that calls the function. */
export function unreadError(
  reflector: Reflector,
  declaration: Node,
  { problem, fix }: Pick<Warning, 'problem' | 'fix'>,
): ThrowCause {
  const place = `${reflector.at(declaration)} ${nameOf(declaration) ?? 'function'}`
  return { kind: 'warning', warning: { code: 'UNREAD_ERROR', place, problem, fix } }
}
