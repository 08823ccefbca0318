import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../checker/reflector.js'
import { returnedBy } from '../names/function-syntax.js'
import { resolveName } from '../names/resolve-name.js'
import type { FieldMeaning } from './defined-fields.js'
import { knownPackageOf, packageOfFile } from './known-package-of.js'
import { knownPackages } from './known-packages.js'
import { codeOf, literalOf } from './static-value.js'

const builderNames = new Set(
  Object.values(knownPackages).flatMap(({ builders = {} }) => Object.keys(builders)),
)

/** What `password: p.string().hidden()` says, where an entity's type is inferred from such members. */
export function builderMeanings(reflector: Reflector, declaration: Node): FieldMeaning[] {
  if (!is.isPropertyAssignment(declaration)) return []
  // A relation is written as a function, since its entity may not exist yet.
  const [returned] = returnedBy(declaration.initializer)
  return meaningsInChain(reflector, returned ?? declaration.initializer)
}

function meaningsInChain(reflector: Reflector, call: Node): FieldMeaning[] {
  if (!is.isCallExpression(call) || !is.isPropertyAccessExpression(call.expression)) return []
  const method = call.expression
  const earlier = meaningsInChain(reflector, method.expression)
  if (!builderNames.has(method.name.text)) return earlier
  const symbol = resolveName(reflector, method)
  const meanings = knownPackageOf(symbol)?.builders?.[method.name.text]
  const [argument] = call.arguments
  if (!meanings || (argument && literalOf(codeOf(reflector, argument)) === false)) return earlier
  const origin = { package: packageOfFile(symbol!.declarations[0]!.path)!, source: `${method.name.text}()` }
  return [...earlier, ...meanings.map((means) => ({ means, isCertain: true, ...origin }))]
}
