import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { Doc, TypeWarning, TypeNode } from '../../../manifest/type-node.js'
import { mergeDocs, readDoc } from '../../checker/docblock.js'
import type { Reflector } from '../../checker/reflector.js'
import { declarationId } from '../../checker/register-value.js'
import { followAliases, type FollowedType, lend, within } from '../written-type.js'
import { carriedRules } from './carried-rules.js'
import { foreignDecorators } from './foreign-decorators.js'
import { loansOf } from './loans.js'

export function withDoc(node: TypeNode, doc: Doc | undefined): TypeNode {
  return doc ? { ...node, doc: mergeDocs([node.doc, doc]) } : node
}

export function withDoubts(node: TypeNode, ...doubts: TypeWarning[]): TypeNode {
  return doubts.length > 0 ? { ...node, doubts: [...(node.doubts ?? []), ...doubts] } : node
}

/** Adds what the aliases and fields say that the checker dissolved on the way to a type. */
export function withWrittenRules(
  reflector: Reflector,
  node: TypeNode,
  type: Type,
  hint: FollowedType,
): TypeNode {
  // A named type carries its own docblock.
  const isDissolved = (declaration: Node): boolean =>
    node.kind !== 'ref' || node.id.split('<')[0] !== declarationId(reflector, declaration)
  const own = hint.aliases.filter((alias) => !hint.lenders.includes(alias) && isDissolved(alias))
  const lenders = [...hint.lenders, ...(type.isUnionType() ? [] : lendersOfParts(reflector, hint))].filter(
    isDissolved,
  )
  const loans = loansOf(reflector, lenders)
  const documented = withDoc(node, mergeDocs(own.toReversed().map(readDoc)))
  return withDoubts(
    loans.length > 0 ? { ...documented, loans: [...(node.loans ?? []), ...loans] } : documented,
    ...lenders.flatMap((lender) => foreignDecorators(reflector, lender)),
    ...(type.isUnionType() ? [] : lostRules(reflector, node, hint)),
  )
}

/** `Mail & Short` has the rules of both. */
function lendersOfParts(reflector: Reflector, hint: FollowedType): Node[] {
  if (!is.isIntersectionTypeNode(hint.node)) return []
  return hint.node.types.flatMap((each) => {
    const part = followAliases(reflector, lend(within(hint, each)))
    return [...part.lenders, ...lendersOfParts(reflector, part)]
  })
}

/** An object's fields are traced one by one, but a text or a number has nothing else to go by. */
function lostRules(reflector: Reflector, node: TypeNode, hint: FollowedType): TypeWarning[] {
  const isFollowed = is.isUnionTypeNode(hint.node) || is.isIntersectionTypeNode(hint.node)
  return !isFollowed && takesRules(node) && carriedRules(reflector, hint) ? [lostRule(hint.node)] : []
}

function takesRules({ kind }: TypeNode): boolean {
  return ['string', 'number', 'integer', 'bigint'].includes(kind)
}

export function lostRule(written: Node): TypeWarning {
  return {
    code: 'UNREAD_RULE',
    only: 'input',
    problem: `rules cannot be followed through ${written.getText().replace(/\s+/g, ' ').slice(0, 80)}, so a request is only checked by the resulting type.`,
    fix: 'Name the type that has the rules directly, or write them on this field.',
  }
}
