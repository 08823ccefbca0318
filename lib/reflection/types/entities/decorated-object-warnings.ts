import type { TypeWarning } from '../../../manifest/type-node.js'
import { ancestry, isClass } from '../../checker/class-chain.js'
import { declarationsOf } from '../../checker/declarations.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { unappliedMeaningWarnings, unknownDecoratorWarnings } from '../../decorators/decorator-warnings.js'
import { knownPackageOf } from '../../decorators/known-package-of.js'
import { unreadScopeWarnings } from '../../decorators/unread-scopes.js'
import { hasWriteOnlyMark } from '../written/declared-rules.js'
import type { ContainingType } from '../read-fields.js'
import { attributesOf } from './read-orm-model.js'
import { meaningsOfField } from './with-orm-meanings.js'

/**
 * The warnings about other packages' decorators that an object gives: for those on its class, and for those that
 * withhold a field. The field cannot give these, since its type is then never built.
 */
export function decoratedObjectWarnings(
  reflector: Reflector,
  { type, classes }: ContainingType,
): TypeWarning[] {
  const ofClasses = classes
    .flatMap((node) => ancestry(reflector, node).chain.filter(isClass))
    .flatMap((node) => unknownDecoratorWarnings(reflector, node))
  const properties = type
    .getProperties()
    .filter((property) => !isBuiltIn(property) && !knownPackageOf(property))
  const ofFields = properties.flatMap((property) => {
    const declarations = declarationsOf(property)
    const meanings = meaningsOfField(reflector, declarations)
    if (meanings.length === 0 || declarations.some((each) => hasWriteOnlyMark(reflector, each))) return []
    return unappliedMeaningWarnings(meanings, property.name, reflector.at(declarations[0]!))
  })
  const ofScopes = attributesOf(reflector, type) ? unreadScopeWarnings(reflector) : []
  return [...ofClasses, ...ofFields, ...ofScopes]
}
