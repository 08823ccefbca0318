import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { CheckFlags, type Symbol } from 'typescript/sync'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { followAliases, type WrittenType, asIndirect } from '../written-type.js'
import { rulesFingerprint } from './rules-fingerprint.js'
import { hasRules } from './declared-rules.js'
import { writtenTypeOfMember, mappedMember, writtenProperty } from './written-members.js'
import { reshapingTemplate } from './mapped-types.js'
import { hasAlternatives } from './underlying-types.js'
import { writtenColumnType, tableColumn } from './table-column.js'

/** Where a property has come from. */
export interface FieldOrigin {
  /** How its type was written. */
  written?: WrittenType
  /** Fields and aliases whose rules hold for it, beside those of its first declaration. */
  ruleSources: Node[]
  /** A mapped type has given it a type that has little to do with the declared one. */
  isReshaped?: boolean
  /** A mapped type has made it of something that cannot be found. */
  isUntraceable?: boolean
}

export function traceField(
  reflector: Reflector,
  outer: WrittenType | undefined,
  symbol: Symbol,
): FieldOrigin {
  if (isBuiltIn(symbol)) return { ruleSources: [] }
  const [first, ...others] = declarationsOf(symbol)
  if (!first) return traceUndeclared(reflector, outer, symbol)
  const rewritten = outer && isDerived(symbol) && reshapingTemplate(reflector, outer, symbol.name)
  if (rewritten) return { written: rewritten, ruleSources: others, isReshaped: true }

  const own = writtenTypeOfMember(reflector, outer, first) ?? writtenColumnType(reflector, first)
  if (others.length === 0 || (outer && hasAlternatives(reflector, outer)))
    return { written: own, ruleSources: [] }
  // The parts of an intersection each declare it, and a value must satisfy them all.
  const further = others.flatMap((each) => writtenTypeOfMember(reflector, outer, each) ?? []).map(asIndirect)
  const writtenType = [own, ...further].find((each) => rulesFingerprint(reflector, each)) ?? own
  const aliases = further
    .filter((each) => each !== writtenType)
    .flatMap((each) => followAliases(reflector, each).ruleSources)
  return { written: writtenType, ruleSources: [...others, ...aliases] }
}

function isDerived({ checkFlags }: Symbol): boolean {
  return Boolean(checkFlags & (CheckFlags.Mapped | CheckFlags.Synthetic))
}

function declarationsOf({ declarations }: Symbol): Node[] {
  return declarations.flatMap((each) => each.resolve() ?? [])
}

/** A mapped type drops the declarations of keys that it renames, or that it does not take from `keyof`. */
function traceUndeclared(reflector: Reflector, outer: WrittenType | undefined, symbol: Symbol): FieldOrigin {
  const roots = isDerived(symbol)
    ? reflector.checker.getRootSymbols(symbol).filter((root) => !isBuiltIn(root))
    : []
  const renamed = roots.flatMap(declarationsOf).filter((each) => !is.isObjectLiteralExpression(each.parent))
  if (renamed.length > 0) {
    const writtenType =
      (outer && reshapingTemplate(reflector, outer, roots[0]!.name, true)) ??
      writtenTypeOfMember(reflector, outer, renamed[0]!)
    return { written: writtenType && asIndirect(writtenType), ruleSources: renamed }
  }
  const column = outer && tableColumn(reflector, outer, symbol.name)
  if (column)
    return {
      written: writtenColumnType(reflector, column),
      ruleSources: hasRules(reflector, column) ? [column] : [],
    }
  const key = roots[0]?.name ?? symbol.name
  const writtenType = outer && writtenProperty(reflector, outer, key)
  const member = writtenType && mappedMember(reflector, writtenType, key)
  if (member) return { written: writtenType, ruleSources: [member] }
  const isComputed =
    !writtenType || (is.isMappedTypeNode(writtenType.node.parent) && writtenType.node.getText().match(/[<[]/))
  const isLost =
    Boolean(isDerived(symbol) && isComputed) && roots.every(({ declarations }) => declarations.length === 0)
  return { written: writtenType, ruleSources: [], isUntraceable: isLost }
}
