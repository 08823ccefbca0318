import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { Doc, InheritedRules, TypeNode, TypeWarning } from '../../../manifest/type-node.js'
import { mergeDocs, readDoc } from '../../checker/docblock.js'
import type { Reflector } from '../../checker/reflector.js'
import { declarationId } from '../../checker/register-value.js'
import { asIndirect, followAliases, type FollowedType, writtenPart } from '../written-type.js'
import { inheritedRulesOf } from './declared-rules.js'
import { foreignDecoratorWarnings } from './foreign-decorator-warnings.js'
import { removedCommentsWarnings } from './removed-comments.js'
import { hasWrittenRules } from './rules-fingerprint.js'

/** The kinds that have no fields or items, through which their rules could still be found. */
const kindsWithoutParts: TypeNode['kind'][] = ['string', 'number', 'integer', 'bigint']

// Nodes are shared, so each `with…` function makes a copy.

export function withDoc(node: TypeNode, doc: Doc | undefined): TypeNode {
  return doc ? { ...node, doc: mergeDocs([node.doc, doc]) } : node
}

/** Adds warnings to a node. The manifest stores them under `doubts`. */
export function withWarnings(node: TypeNode, ...warnings: TypeWarning[]): TypeNode {
  if (warnings.length === 0) return node
  const { doubts: earlier = [] } = node
  return { ...node, doubts: [...earlier, ...warnings] }
}

/** Adds inherited rules to a node. The manifest stores them under `loans`. */
export function withInheritedRules(node: TypeNode, rules: InheritedRules[]): TypeNode {
  if (rules.length === 0) return node
  const { loans: earlier = [] } = node
  return { ...node, loans: [...earlier, ...rules] }
}

/**
 * Adds what the aliases and fields on the way to a type say of it. An alias that is named directly, as in
 * `to: Mail`, gives its whole docblock. The field and the alias behind `to: User['email']` give inherited rules.
 */
export function withWrittenRules(
  reflector: Reflector,
  node: TypeNode,
  type: Type,
  written: FollowedType,
): TypeNode {
  const addsToNode = (declaration: Node): boolean => !isRefTo(reflector, node, declaration)
  const directAliases = written.aliases
    .filter((alias) => !written.ruleSources.includes(alias))
    .filter(addsToNode)
  // A union's members are each read with their own written type.
  const isUnion = type.isUnionType()
  const ofParts = isUnion ? [] : ruleSourcesOfParts(reflector, written)
  const ruleSources = [...written.ruleSources, ...ofParts].filter(addsToNode)

  const inheritedRules = inheritedRulesOf(reflector, ruleSources)
  const doc = mergeDocs(directAliases.toReversed().map(readDoc))
  const warnings = ruleSources.flatMap((source) => foreignDecoratorWarnings(reflector, source))
  const files = [...written.aliases, ...ruleSources].map((each) => each.getSourceFile().fileName)
  warnings.push(...removedCommentsWarnings(reflector, files))
  if (!isUnion && hasUnreadRules(reflector, node, written)) warnings.push(unreadRuleWarning(written.node))
  return withWarnings(withInheritedRules(withDoc(node, doc), inheritedRules), ...warnings)
}

/** Whether a node refers to the named type of this declaration, which holds the docblock already. */
function isRefTo(reflector: Reflector, node: TypeNode, declaration: Node): boolean {
  if (node.kind !== 'ref') return false
  const [idWithoutArguments] = node.id.split('<')
  return idWithoutArguments === declarationId(reflector, declaration)
}

/** `Mail & Short` has the rules of both. */
function ruleSourcesOfParts(reflector: Reflector, written: FollowedType): Node[] {
  if (!is.isIntersectionTypeNode(written.node)) return []
  return written.node.types.flatMap((node) => {
    const part = followAliases(reflector, asIndirect(writtenPart(written, node)))
    return [...part.ruleSources, ...ruleSourcesOfParts(reflector, part)]
  })
}

/** True where `followAliases` stopped short of rules, as at a conditional type whose branch cannot be told. */
function hasUnreadRules(reflector: Reflector, node: TypeNode, written: FollowedType): boolean {
  const isReadByParts = is.isUnionTypeNode(written.node) || is.isIntersectionTypeNode(written.node)
  if (isReadByParts || !kindsWithoutParts.includes(node.kind)) return false
  return hasWrittenRules(reflector, written)
}

/** The warning for a written type that has rules inside, which cannot be tied to the resulting type. */
export function unreadRuleWarning(written: Node): TypeWarning {
  const excerpt = written.getText().replace(/\s+/g, ' ').slice(0, 80)
  return {
    code: 'UNREAD_RULE',
    only: 'input',
    problem: `rules cannot be followed through ${excerpt}, so a request is only checked by the resulting type.`,
    fix: 'Name the type that has the rules directly, or write them on this field.',
  }
}
