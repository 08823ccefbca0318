import type { CallExpression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import type { TypeWarning } from '../../../manifest/type-node.js'
import { isAttribute, isBuiltIn, isFromPackage } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { decoratorsOf, withOverridden } from './declared-rules.js'
import { referencedSymbol } from './reference.js'

/** The names of decorators that promise to keep a field to the server, such as class-transformer's `@Exclude`. */
const hidingName = /^(?:Exclude|Hide|Hidden)/

/** Warnings for another package's decorators on a field. They may be rules that nothing here runs, as `@IsEmail()` is. */
export function foreignDecoratorWarnings(reflector: Reflector, member: Node): TypeWarning[] {
  const names = withOverridden(reflector, member)
    .flatMap(decoratorsOf)
    .filter((callee) => isForeign(reflector, referencedSymbol(reflector, callee)))
    .map((callee) => callee.getText())
  if (names.length === 0) return []
  const at = reflector.at(member)
  const warnings = [uncheckedWarning(names, at)]
  const hiding = names.find((name) => hidingName.test(name))
  if (hiding) warnings.push(notHiddenWarning(hiding, at))
  return warnings
}

function uncheckedWarning(names: string[], at: string): TypeWarning {
  const decorators = names.map((name) => `@${name}`).join(', ')
  return {
    code: 'UNREAD_RULE',
    at,
    only: 'input',
    problem: `${decorators} of another package is not run, so a request is only checked by the field's type.`,
    fix: 'If it is a rule, write it with an attribute of this package, such as @Email(), @Min() or @Validate().',
  }
}

function notHiddenWarning(name: string, at: string): TypeWarning {
  return {
    code: 'UNREAD_RULE',
    at,
    only: 'output',
    problem: `@${name} of another package is not run, so responses hold the field.`,
    fix: 'Write @WriteOnly() in its place.',
  }
}

/** Another package's decorator, or one of the app's that calls such a package: `const IsMail = () => IsEmail()`. */
function isForeign(reflector: Reflector, decorator: Symbol | undefined): boolean {
  if (!decorator) return false
  if (isAttribute(decorator) || isBuiltIn(decorator)) return false
  if (isFromPackage(decorator)) return true
  return reflector.memo(isForeign, decorator.id, () => {
    const declaration = decorator.valueDeclaration?.resolve()
    if (!declaration) return false
    return findAll(declaration, is.isCallExpression).some((call) => callsOtherPackage(reflector, call))
  })
}

function callsOtherPackage(reflector: Reflector, { expression }: CallExpression): boolean {
  if (!is.isIdentifier(expression)) return false
  const callee = referencedSymbol(reflector, expression)
  if (!callee || isBuiltIn(callee)) return false
  return isFromPackage(callee) && !isOwnPackage(callee)
}

function isOwnPackage({ declarations }: Symbol): boolean {
  return declarations.some(({ path }) => path.includes('/fastify-phalcon-openapi/'))
}
