import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { TypeWarning } from '../../manifest/type-node.js'
import { isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, nameOf } from '../checker/syntax.js'
import { decoratorUses } from './decorator-uses.js'
import { readDefinitions } from './defined-fields.js'
import { knownPackage } from './known-package-of.js'
import { valueAt } from './read-meanings.js'
import { codeOf, itemsOf, literalOf, memberOf, memberOfResult, type StaticValue } from './static-value.js'

/**
 * Warnings for each default scope of Sequelize that hides attributes in a way that is not read. Such a scope may be
 * that of any model, as with `new Sequelize({ define: { defaultScope } })`, so every model gives these warnings.
 */
export function unreadScopeWarnings(reflector: Reflector): TypeWarning[] {
  return reflector.once(findUnreadScopes)
}

function findUnreadScopes(reflector: Reflector): TypeWarning[] {
  const files = reflector.search.inProject([/[dD]efaultScope\b/])
  const classes = files.flatMap((file) => findAll(file, isClass))
  const readLists = [
    ...readDefinitions(reflector).map(({ writeOnlyList }) => writeOnlyList),
    ...classes.flatMap((node) => writeOnlyListsOf(reflector, node)),
  ]
  const readNodes = new Set(readLists.filter(isListOfTexts).map(nodeOf))

  return files
    .flatMap((file) => findAll(file, (node): node is Node => scopeIn(node) !== undefined))
    .filter((node) => {
      const attributes = memberOfResult(codeOf(reflector, scopeIn(node)!), 'attributes')
      return mayHideAttributes(attributes) && !readNodes.has(nodeOf(memberOf(attributes, 'exclude')) ?? node)
    })
    .map((node) => ({
      code: 'UNREAD_SCOPE',
      only: 'output',
      package: 'sequelize',
      place: `${reflector.at(node)} defaultScope`,
      problem: 'the attributes that it hides are not known here, so a model that holds one sends it.',
      fix: "Write it in the model's own options, as { attributes: { exclude: ['password'] } }. Or mark those attributes with @writeOnly, and add 'sequelize' to `allowDecorators`.",
    }))
}

/** The scope in `{ defaultScope: scope }`, `addScope('defaultScope', scope)` and `@DefaultScope(scope)`. */
function scopeIn(node: Node): Node | undefined {
  if (is.isPropertyAssignment(node) && nameOf(node) === 'defaultScope') return node.initializer
  if (is.isShorthandPropertyAssignment(node) && nameOf(node) === 'defaultScope') return node.name
  if (!is.isCallExpression(node)) return undefined
  const [first, second] = node.arguments
  if (first && is.isStringLiteral(first) && first.text === 'defaultScope') return second
  return /\bDefaultScope$/.test(node.expression.getText()) ? first : undefined
}

function writeOnlyListsOf(reflector: Reflector, node: ClassLikeDeclaration): StaticValue[] {
  return decoratorUses(reflector, node).flatMap(({ package: packageName, name, args }) => {
    const path = knownPackage(packageName)?.writeOnlyAt?.[name]
    return path ? [valueAt(path, args)] : []
  })
}

/** False without `attributes`, and for `attributes: { include: […] }`, which only adds some. */
function mayHideAttributes(attributes: StaticValue): boolean {
  if (attributes.kind === 'absent') return false
  const isOptions = attributes.kind === 'code' && is.isObjectLiteralExpression(attributes.node)
  return !isOptions || memberOf(attributes, 'exclude').kind !== 'absent'
}

function isListOfTexts(value: StaticValue | undefined): value is StaticValue {
  const items = value && itemsOf(value)
  return items !== undefined && items.every((item) => typeof literalOf(item) === 'string')
}

function nodeOf(value: StaticValue): Node | undefined {
  return value.kind === 'code' ? value.node : undefined
}
