import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { CheckFlags, type Symbol } from 'typescript/sync'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { followAliases, type WrittenType, lend } from '../written-type.js'
import { carriedRules } from './carried-rules.js'
import { hasRules } from './loans.js'
import { declaredHint, mappedMember, memberHint } from './member-hint.js'
import { rewrittenHint } from './rewritten-hint.js'
import { isEither } from './sources.js'
import { columnHint, tableColumn } from './table-column.js'

/** Where a property has come from. */
export interface Origin {
  /** How its type was written. */
  hint?: WrittenType
  /** Fields and aliases whose rules hold for it, beside those of its first declaration. */
  lenders: Node[]
  /** A mapped type has given it a type that has little to do with the declared one. */
  isReshaped?: boolean
  /** A mapped type has made it of something that cannot be found. */
  isLost?: boolean
}

export function traceField(reflector: Reflector, outer: WrittenType | undefined, symbol: Symbol): Origin {
  if (isBuiltIn(symbol)) return { lenders: [] }
  const [first, ...others] = declarationsOf(symbol)
  if (!first) return traceUndeclared(reflector, outer, symbol)
  const rewritten = outer && isDerived(symbol) && rewrittenHint(reflector, outer, symbol.name)
  if (rewritten) return { hint: rewritten, lenders: others, isReshaped: true }

  const own = declaredHint(reflector, outer, first) ?? columnHint(reflector, first)
  if (others.length === 0 || (outer && isEither(reflector, outer))) return { hint: own, lenders: [] }
  // The parts of an intersection each declare it, and a value must satisfy them all.
  const further = others.flatMap((each) => declaredHint(reflector, outer, each) ?? []).map(lend)
  const hint = [own, ...further].find((each) => carriedRules(reflector, each)) ?? own
  const aliases = further
    .filter((each) => each !== hint)
    .flatMap((each) => followAliases(reflector, each).lenders)
  return { hint, lenders: [...others, ...aliases] }
}

function isDerived({ checkFlags }: Symbol): boolean {
  return Boolean(checkFlags & (CheckFlags.Mapped | CheckFlags.Synthetic))
}

function declarationsOf({ declarations }: Symbol): Node[] {
  return declarations.flatMap((each) => each.resolve() ?? [])
}

/** A mapped type drops the declarations of keys that it renames, or that it does not take from `keyof`. */
function traceUndeclared(reflector: Reflector, outer: WrittenType | undefined, symbol: Symbol): Origin {
  const roots = isDerived(symbol)
    ? reflector.checker.getRootSymbols(symbol).filter((root) => !isBuiltIn(root))
    : []
  const renamed = roots.flatMap(declarationsOf).filter((each) => !is.isObjectLiteralExpression(each.parent))
  if (renamed.length > 0) {
    const hint =
      (outer && rewrittenHint(reflector, outer, roots[0]!.name, true)) ??
      declaredHint(reflector, outer, renamed[0]!)
    return { hint: hint && lend(hint), lenders: renamed }
  }
  const column = outer && tableColumn(reflector, outer, symbol.name)
  if (column)
    return { hint: columnHint(reflector, column), lenders: hasRules(reflector, column) ? [column] : [] }
  const key = roots[0]?.name ?? symbol.name
  const hint = outer && memberHint(reflector, outer, key)
  const member = hint && mappedMember(reflector, hint, key)
  if (member) return { hint, lenders: [member] }
  const isComputed = !hint || (is.isMappedTypeNode(hint.node.parent) && hint.node.getText().match(/[<[]/))
  const isLost =
    Boolean(isDerived(symbol) && isComputed) && roots.every(({ declarations }) => declarations.length === 0)
  return { hint, lenders: [], isLost }
}
