import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import type { TypeWarning } from '../../../manifest/type-node.js'
import { isAttribute, isBuiltIn, isFromPackage } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { decoratorsOf, withOverridden } from './declared-rules.js'
import { referencedSymbol } from './reference.js'

/** Names that promise to keep a field to the server. */
const hiding = /^(?:Exclude|Hide|Hidden)/

/** Another package's decorator on a field may be a rule that nothing here runs, as class-validator's are. */
export function foreignDecoratorWarnings(reflector: Reflector, member: Node): TypeWarning[] {
  const names = withOverridden(reflector, member)
    .flatMap(decoratorsOf)
    .filter((callee) => isForeign(reflector, referencedSymbol(reflector, callee)))
    .map((callee) => callee.getText())
  if (names.length === 0) return []
  const at = reflector.at(member)
  const hides = names.find((name) => hiding.test(name))
  const problem = `${names.map((name) => `@${name}`).join(', ')} of another package is not run, so a request is only checked by the field's type.`
  const fix =
    'If it is a rule, write it with an attribute of this package, such as @Email(), @Min() or @Validate().'
  const doubts: TypeWarning[] = [{ code: 'UNREAD_RULE', at, only: 'input', problem, fix }]
  if (hides) {
    const leak = `@${hides} of another package is not run, so responses hold the field.`
    doubts.push({
      code: 'UNREAD_RULE',
      at,
      only: 'output',
      problem: leak,
      fix: 'Write @WriteOnly() in its place.',
    })
  }
  return doubts
}

/** A decorator of the app's own does its work by itself, unless it hands that to a package. */
function isForeign(reflector: Reflector, symbol: Symbol | undefined): boolean {
  if (!symbol || isAttribute(symbol) || isBuiltIn(symbol)) return false
  if (isFromPackage(symbol)) return true
  return reflector.memo(isForeign, symbol.id, () => {
    const declaration = symbol.valueDeclaration?.resolve()
    const calls = declaration ? findAll(declaration, is.isCallExpression) : []
    return calls.some(({ expression }) => {
      const callee = is.isIdentifier(expression) ? referencedSymbol(reflector, expression) : undefined
      return isFromPackage(callee) && !isBuiltIn(callee) && !isOwnPackage(callee!)
    })
  })
}

function isOwnPackage({ declarations }: Symbol): boolean {
  return declarations.some(({ path }) => path.includes('/fastify-phalcon-openapi/'))
}
