import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { CheckFlags, type Symbol } from 'typescript/sync'
import { declarationsOf } from '../../checker/declarations.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { asIndirect, followAliases, type WrittenType } from '../written-type.js'
import { hasRules } from './declared-rules.js'
import { mappedMember, reshapingTemplate } from './mapped-types.js'
import { hasWrittenRules } from './rules-fingerprint.js'
import { tableColumn, writtenColumnType } from './table-column.js'
import { hasAlternatives } from './underlying-types.js'
import { writtenProperty, writtenTypeOfMember } from './written-members.js'

/** Where a property has come from. */
export interface FieldOrigin {
  /** How its type was written. */
  written?: WrittenType
  /** Fields and aliases whose rules hold for it, beside those of its first declaration. */
  ruleSources: Node[]
  /** True for `email` in `{ [K in keyof User]: boolean }`, where the rules of its declaration may not fit. */
  isReshaped?: boolean
  /** A mapped type has made it of a field that cannot be found, as in the rows of a query builder. */
  isUntraceable?: boolean
}

/** Finds the annotation and the rules of a property. `container` is how the object that has it was written. */
export function traceField(
  reflector: Reflector,
  container: WrittenType | undefined,
  property: Symbol,
): FieldOrigin {
  if (isBuiltIn(property)) return { ruleSources: [] }
  const [first, ...others] = declarationsOf(property)
  if (!first) return traceUndeclared(reflector, container, property)
  if (container && isDerived(property)) {
    const template = reshapingTemplate(reflector, container, property.name)
    if (template) return { written: template, ruleSources: others, isReshaped: true }
  }

  const written = writtenTypeOfMember(reflector, container, first) ?? writtenColumnType(reflector, first)
  if (others.length === 0) return { written, ruleSources: [] }
  if (container && hasAlternatives(reflector, container)) return { written, ruleSources: [] }
  return traceIntersected(reflector, container, written, others)
}

/** Whether a mapped type, a union or an intersection has made this property of others. */
function isDerived({ checkFlags }: Symbol): boolean {
  return Boolean(checkFlags & (CheckFlags.Mapped | CheckFlags.Synthetic))
}

/** In `{ to: Mail } & { to: Short }` each part declares the field, and a value must satisfy them all. */
function traceIntersected(
  reflector: Reflector,
  container: WrittenType | undefined,
  firstAnnotation: WrittenType | undefined,
  otherDeclarations: Node[],
): FieldOrigin {
  const otherAnnotations = otherDeclarations
    .flatMap((declaration) => writtenTypeOfMember(reflector, container, declaration) ?? [])
    .map(asIndirect)
  // The type is read by one annotation, and inherits the rules that the rest lead to.
  const withRules = [firstAnnotation, ...otherAnnotations].find((each) => hasWrittenRules(reflector, each))
  const written = withRules ?? firstAnnotation
  const aliases = otherAnnotations
    .filter((annotation) => annotation !== written)
    .flatMap((annotation) => followAliases(reflector, annotation).ruleSources)
  return { written, ruleSources: [...otherDeclarations, ...aliases] }
}

/** A mapped type drops the declarations of keys that it renames, or that it does not take from `keyof`. */
function traceUndeclared(
  reflector: Reflector,
  container: WrittenType | undefined,
  property: Symbol,
): FieldOrigin {
  const roots = rootSymbolsOf(reflector, property)
  const key = roots[0]?.name ?? property.name
  const declarations = roots
    .flatMap(declarationsOf)
    .filter(({ parent }) => !is.isObjectLiteralExpression(parent))
  if (declarations.length > 0) return traceRenamed(reflector, container, key, declarations)

  const column = container && tableColumn(reflector, container, property.name)
  if (column) {
    const written = writtenColumnType(reflector, column)
    return { written, ruleSources: hasRules(reflector, column) ? [column] : [] }
  }

  const written = container && writtenProperty(reflector, container, key)
  const member = written && mappedMember(reflector, written, key)
  if (member) return { written, ruleSources: [member] }
  const hasDeclaredRoot = roots.some((root) => root.declarations.length > 0)
  const isUntraceable = isDerived(property) && !hasDeclaredRoot && mayHideField(written)
  return { written, ruleSources: [], isUntraceable }
}

/** The properties that the checker has derived this one from. */
function rootSymbolsOf(reflector: Reflector, property: Symbol): Symbol[] {
  if (!isDerived(property)) return []
  return reflector.checker.getRootSymbols(property).filter((root) => !isBuiltIn(root))
}

/** `userEmail` in `` { [K in keyof User as `user${Capitalize<K>}`]: User[K] } `` inherits the rules of `email`. */
function traceRenamed(
  reflector: Reflector,
  container: WrittenType | undefined,
  declaredKey: string,
  declarations: Node[],
): FieldOrigin {
  const template = container && reshapingTemplate(reflector, container, declaredKey, true)
  const written = template ?? writtenTypeOfMember(reflector, container, declarations[0]!)
  return { written: written && asIndirect(written), ruleSources: declarations }
}

/** A template such as `Column<T, K>` or `T[K]` may stand for some declared field. A plain `boolean` does not. */
function mayHideField(written: WrittenType | undefined): boolean {
  if (!written) return true
  const isTemplate = is.isMappedTypeNode(written.node.parent)
  return isTemplate && /[<[]/.test(written.node.getText())
}
