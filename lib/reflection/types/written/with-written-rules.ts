import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { Doc, TypeWarning, TypeNode } from '../../../manifest/type-node.js'
import { mergeDocs, readDoc } from '../../checker/docblock.js'
import type { Reflector } from '../../checker/reflector.js'
import { declarationId } from '../../checker/register-value.js'
import { followAliases, type FollowedType, asIndirect, writtenPart } from '../written-type.js'
import { rulesFingerprint } from './rules-fingerprint.js'
import { foreignDecoratorWarnings } from './foreign-decorators.js'
import { inheritedRulesOf } from './declared-rules.js'

export function withDoc(node: TypeNode, doc: Doc | undefined): TypeNode {
  return doc ? { ...node, doc: mergeDocs([node.doc, doc]) } : node
}

export function withWarnings(node: TypeNode, ...doubts: TypeWarning[]): TypeNode {
  return doubts.length > 0 ? { ...node, doubts: [...(node.doubts ?? []), ...doubts] } : node
}

/** Adds what the aliases and fields say that the checker dissolved on the way to a type. */
export function withWrittenRules(
  reflector: Reflector,
  node: TypeNode,
  type: Type,
  writtenType: FollowedType,
): TypeNode {
  // A named type carries its own docblock.
  const isDissolved = (declaration: Node): boolean =>
    node.kind !== 'ref' || node.id.split('<')[0] !== declarationId(reflector, declaration)
  const own = writtenType.aliases.filter(
    (alias) => !writtenType.ruleSources.includes(alias) && isDissolved(alias),
  )
  const ruleSources = [
    ...writtenType.ruleSources,
    ...(type.isUnionType() ? [] : ruleSourcesOfParts(reflector, writtenType)),
  ].filter(isDissolved)
  const loans = inheritedRulesOf(reflector, ruleSources)
  const documented = withDoc(node, mergeDocs(own.toReversed().map(readDoc)))
  return withWarnings(
    loans.length > 0 ? { ...documented, loans: [...(node.loans ?? []), ...loans] } : documented,
    ...ruleSources.flatMap((ruleSource) => foreignDecoratorWarnings(reflector, ruleSource)),
    ...(type.isUnionType() ? [] : lostRules(reflector, node, writtenType)),
  )
}

/** `Mail & Short` has the rules of both. */
function ruleSourcesOfParts(reflector: Reflector, writtenType: FollowedType): Node[] {
  if (!is.isIntersectionTypeNode(writtenType.node)) return []
  return writtenType.node.types.flatMap((each) => {
    const part = followAliases(reflector, asIndirect(writtenPart(writtenType, each)))
    return [...part.ruleSources, ...ruleSourcesOfParts(reflector, part)]
  })
}

/** An object's fields are traced one by one, but a text or a number has nothing else to go by. */
function lostRules(reflector: Reflector, node: TypeNode, writtenType: FollowedType): TypeWarning[] {
  const isFollowed = is.isUnionTypeNode(writtenType.node) || is.isIntersectionTypeNode(writtenType.node)
  return !isFollowed && takesRules(node) && rulesFingerprint(reflector, writtenType)
    ? [unreadRuleWarning(writtenType.node)]
    : []
}

function takesRules({ kind }: TypeNode): boolean {
  return ['string', 'number', 'integer', 'bigint'].includes(kind)
}

export function unreadRuleWarning(written: Node): TypeWarning {
  return {
    code: 'UNREAD_RULE',
    only: 'input',
    problem: `rules cannot be followed through ${written.getText().replace(/\s+/g, ' ').slice(0, 80)}, so a request is only checked by the resulting type.`,
    fix: 'Name the type that has the rules directly, or write them on this field.',
  }
}
