import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { MarkedType } from '../../manifest/type-node.js'
import { tagNamed } from '../../rules/rule-tags.js'
import { declarationsOf, hasSymbolOrPrivateName } from '../checker/declarations.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll } from '../checker/syntax.js'
import { docOf } from '../types/written/declared-rules.js'
import { followAliases, writtenTypeOf } from '../types/written-type.js'
import { isErrorInternal } from '../types/written/is-error-internal.js'
import { mayHaveMarks } from './may-have-marks.js'

/** The fields of an object type that its source marks as write-only, private ones too. Nothing, if it has none. */
export function writeOnlyFields(reflector: Reflector, type: Type): MarkedType | undefined {
  return reflector.memo(writeOnlyFields, type.id, () => {
    const properties = type.getProperties().filter((property) => mayBeMarked(reflector, property))
    const marked = properties.filter(
      (property) => isMarked(reflector, property) || isErrorInternal(reflector, type, property),
    )
    if (marked.length === 0) return undefined
    const required = properties.filter((property) => !marked.includes(property) && isAlwaysThere(property))
    return { writeOnly: marked.map(({ name }) => name), required: required.map(({ name }) => name) }
  })
}

function mayBeMarked(reflector: Reflector, property: Symbol): boolean {
  if (hasSymbolOrPrivateName(property) || isBuiltIn(property)) return false
  if (property.flags & SymbolFlags.Method) return false
  return property.declarations.some(({ path }) => mayHaveMarks(reflector, path))
}

function isMarked(reflector: Reflector, property: Symbol): boolean {
  const declarations = declarationsOf(property)
  const aliases = declarations.flatMap((declaration) => aliasesIn(reflector, declaration))
  return [...declarations, ...aliases].some((each) => hasWriteOnlyTag(reflector, each))
}

function hasWriteOnlyTag(reflector: Reflector, declaration: Node): boolean {
  const tags = docOf(reflector, declaration)?.tags ?? []
  return tags.some(([name]) => tagNamed(name, ['writeOnly']))
}

/** `Password` for `old: Password[] | null`. A tag on such an alias marks the field. */
function aliasesIn(reflector: Reflector, declaration: Node, seen = new Set<Node>()): Node[] {
  const annotation = writtenTypeOf(declaration)?.node
  if (!annotation || seen.has(annotation) || !isTransparent(annotation)) return []
  seen.add(annotation)
  const inner = findAll(annotation, is.isTypeReferenceNode, isTransparent)
  return [annotation, ...inner]
    .filter(is.isTypeReferenceNode)
    .flatMap((node) => followAliases(reflector, { node }).aliases)
    .flatMap((alias) => [alias, ...aliasesIn(reflector, alias, seen)])
}

/** Whether the marks of the types inside this one are those of the field that has it. */
function isTransparent(node: Node): boolean {
  if (is.isTypeReferenceNode(node)) return !node.typeArguments || /^(?:Readonly)?Array</.test(node.getText())
  return is.isUnionTypeNode(node) || is.isArrayTypeNode(node) || is.isParenthesizedTypeNode(node)
}

/** A spread does not copy a getter. */
function isAlwaysThere({ flags }: Symbol): boolean {
  return !(flags & (SymbolFlags.Optional | SymbolFlags.Accessor))
}
