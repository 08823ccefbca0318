import type { Node } from 'typescript/ast'
import type { TypeWarning } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { unrunFieldWarnings } from '../../decorators/decorator-warnings.js'
import { withOverridden } from './declared-rules.js'

/** Warnings for another package's decorators on a field or a parameter, and on the fields that it overrides. */
export function foreignDecoratorWarnings(reflector: Reflector, member: Node): TypeWarning[] {
  return unrunFieldWarnings(reflector, withOverridden(reflector, member))
}
