import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { MarkedType } from '../../manifest/type-node.js'
import { tagNamed } from '../../rules/rule-tags.js'
import { isClass } from '../checker/class-chain.js'
import { declarationsOf, hasSymbolOrPrivateName } from '../checker/declarations.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, nameOf } from '../checker/syntax.js'
import {
  type ClassMeaning,
  classMeaningOf,
  isWithheldByClass,
  withholds,
} from '../decorators/field-meanings.js'
import { meaningsOfField } from '../types/entities/with-orm-meanings.js'
import { docOf, hasWriteOnlyMark } from '../types/written/declared-rules.js'
import { followAliases, writtenTypeOf } from '../types/written-type.js'
import { isErrorInternal } from '../types/written/is-error-internal.js'
import { mayHaveMarks } from './may-have-marks.js'

/** The fields of an object type that its source marks as write-only, private ones too. Nothing, if it has none. */
export function writeOnlyFields(reflector: Reflector, type: Type): MarkedType | undefined {
  return reflector.memo(writeOnlyFields, type.id, () => {
    const properties = type.getProperties().filter((property) => mayBeMarked(reflector, property))
    if (properties.length === 0) return undefined
    const { writeOnly: listed = [], exposed } = meaningOfClass(reflector, type) ?? {}
    const marked = properties.filter(
      (property) =>
        isMarked(reflector, property) ||
        isErrorInternal(reflector, type, property) ||
        (exposed !== undefined && !exposed.includes(property.name)),
    )
    const writeOnly = [...new Set([...marked.map(({ name }) => name), ...listed])]
    if (writeOnly.length === 0 && !exposed) return undefined

    const required = properties.filter(
      (property) => !writeOnly.includes(property.name) && isAlwaysThere(reflector, property),
    )
    const transformed = marked.filter((property) => isOnlyTransformed(reflector, property))
    const marks: MarkedType = { writeOnly, required: required.map(({ name }) => name) }
    if (exposed) marks.exposed = exposed
    if (transformed.length > 0) marks.transformed = transformed.map(({ name }) => name)
    return marks
  })
}

function meaningOfClass(reflector: Reflector, type: Type): ClassMeaning | undefined {
  const declaration = type.getSymbol()?.valueDeclaration?.resolve()
  return declaration && isClass(declaration) ? classMeaningOf(reflector, declaration) : undefined
}

function isOnlyTransformed(reflector: Reflector, property: Symbol): boolean {
  const declarations = declarationsOf(property)
  const causes = meaningsOfField(reflector, declarations).filter(withholds)
  if (causes.length === 0 || causes.some(({ means }) => means !== 'transformed')) return false
  return !declarations.some(
    (declaration) => hasWriteOnlyMark(reflector, declaration) || isOfWithheldClass(reflector, declaration),
  )
}

function isOfWithheldClass(reflector: Reflector, member: Node): boolean {
  return isClass(member.parent) && isWithheldByClass(reflector, member.parent, nameOf(member) ?? '')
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

/** A spread does not copy a getter, and an ORM may not have set a relation or an empty column. */
function isAlwaysThere(reflector: Reflector, property: Symbol): boolean {
  if (property.flags & (SymbolFlags.Optional | SymbolFlags.Accessor)) return false
  const meanings = meaningsOfField(reflector, declarationsOf(property))
  return !meanings.some(({ means }) => means === 'relation' || means === 'optional' || means === 'nullable')
}
