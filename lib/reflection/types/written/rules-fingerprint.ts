import type { Node, TypeQueryNode } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { type Inspected, leadsToTest } from '../../../graph/leads-to-test.js'
import { isOwner } from '../../checker/class-chain.js'
import { aliasDeclarationOf } from '../../checker/declarations.js'
import { isBuiltIn, isFromPackage } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { isGeneric, isKeyOf } from '../../checker/syntax.js'
import {
  boundArgument,
  followAliases,
  type FollowedType,
  queriedVariable,
  writtenPart,
  type WrittenType,
  writtenTypeOf,
} from '../written-type.js'
import { hasRules } from './declared-rules.js'
import { argumentsOf, parametersOf, referencedSymbol } from './reference.js'
import { componentWrittenAs } from './schema-components.js'

const fingerprints = new WeakMap<WrittenType, string>()

/** How many indexed accesses into generic types are followed, each inside the one before. */
const maxNestedAccesses = 4
let nestedAccesses = 0

/** Set while `inspect` runs. The aliases and members that it meets are listed here, in place of being searched at once. */
let metOnTheWay: Node[] | undefined

/** Whether a written type leads to rules that the checker's type does not show, as `Mail[]` does and `string[]` does not. */
export function hasWrittenRules(reflector: Reflector, written: WrittenType | undefined): boolean {
  return rulesFingerprint(reflector, written) !== ''
}

/**
 * A text that tells `Envelope<Mail>` from `Envelope<Url>` and `Envelope<string>`, which are one type to the checker.
 * It is made of the places where their rules are declared, such as `(src/mail.ts@0)`, and is empty if there are none.
 */
export function rulesFingerprint(reflector: Reflector, written: WrittenType | undefined): string {
  if (!written || written.key !== undefined) return ''
  if (!fingerprints.has(written)) {
    // A type that leads back to itself finds this empty text, and ends there.
    fingerprints.set(written, '')
    fingerprints.set(written, computeFingerprint(reflector, written))
  }
  return fingerprints.get(written)!
}

function computeFingerprint(reflector: Reflector, written: WrittenType): string {
  const { node, bindings } = written
  // The fields of a class or an interface are read from their own declarations. Only its type arguments can differ.
  if (isOwner(node)) return ofAll(reflector, [...(bindings?.values() ?? [])])
  if (is.isTypeQueryNode(node)) return ofTypeQuery(reflector, node)
  if (namesAnotherType(node)) return ofReference(reflector, written)
  if (is.isIndexedAccessTypeNode(node)) {
    const accessed = ofIndexedAccess(reflector, written)
    if (accessed !== undefined) return accessed
  }
  const parts = childTypes(node).map((child) => writtenPart(written, child))
  return ofAll(reflector, parts)
}

function namesAnotherType(node: Node): boolean {
  return is.isTypeReferenceNode(node) || is.isImportTypeNode(node) || is.isExpressionWithTypeArguments(node)
}

function ofAll(reflector: Reflector, types: WrittenType[]): string {
  const parts = types.map((type) => rulesFingerprint(reflector, type))
  return parts.some(Boolean) ? `(${parts.join()})` : ''
}

/** The places of those declarations that have rules. */
function ofDeclarations(reflector: Reflector, declarations: Node[]): string {
  return declarations
    .filter((declaration) => hasRules(reflector, declaration))
    .map((declaration) => reflector.place(declaration))
    .join()
}

/** `typeof value` has rules if the value is a schema, or if it is declared as in `const value: Mail`. */
function ofTypeQuery(reflector: Reflector, query: TypeQueryNode): string {
  if (isSchemaOrItsMember(reflector, query.exprName)) return reflector.place(query)
  return reflector.memo(ofTypeQuery, query, () => {
    const annotation = writtenTypeOf(queriedVariable(reflector, query))
    if (!annotation) return ''
    // Only aliases count, since the rest of the annotation may name the same variable again.
    return ofDeclarations(reflector, followAliases(reflector, annotation).aliases)
  })
}

/** True for the `S` of `typeof S` and the `S.infer` of `typeof S.infer`, if `S` is a Standard Schema or TypeBox's. */
function isSchemaOrItsMember(reflector: Reflector, name: Node): boolean {
  const type = reflector.typeAt(name)
  if (['~standard', '~kind', 'static'].some((marker) => type.getProperty(marker))) return true
  return is.isQualifiedName(name) && isSchemaOrItsMember(reflector, name.left)
}

/** `User['email']` has the rules of that field and of its type. Nothing, if the access cannot be followed. */
function ofIndexedAccess(reflector: Reflector, written: WrittenType): string | undefined {
  const followed = followAliases(reflector, written)
  if (is.isIndexedAccessTypeNode(followed.node)) return undefined
  return ofDeclarations(reflector, followed.ruleSources) + ofAccessed(reflector, followed)
}

/** What an indexed access has led to. That may contain the same access again, as in `node: { parent?: A['node'] }`. */
function ofAccessed(reflector: Reflector, accessed: FollowedType): string {
  const { node, bindings } = accessed
  // A component's fields are read from their own declarations, as an alias's are.
  if (is.isTypeLiteralNode(node) && componentWrittenAs(node)) return ''
  const isSameEverywhere = !bindings?.size && accessed.key === undefined && !isGeneric(node)
  if (isSameEverywhere) return leadsToRules(reflector, node) ? reflector.place(node) : ''
  if (nestedAccesses >= maxNestedAccesses) return ofAll(reflector, [...(bindings?.values() ?? [])])
  nestedAccesses++
  try {
    return rulesFingerprint(reflector, accessed)
  } finally {
    nestedAccesses--
  }
}

/** `Name<A, B>` has the rules of the alias `Name`, if it is one, and those of its arguments. */
function ofReference(reflector: Reflector, written: WrittenType): string {
  const argument = boundArgument(written)
  if (argument) return rulesFingerprint(reflector, argument)
  const symbol = referencedSymbol(reflector, written.node)
  if (symbol && symbol.flags & SymbolFlags.TypeParameter) return ofTypeParameter(reflector, written)
  const own = symbol ? ofSymbol(reflector, symbol) : ''
  return own + ofAll(reflector, argumentsOf(written))
}

/** The `T` of `class Crud<T>` has the rules of what the controller gives for it, as in `extends Crud<Mail>`. */
function ofTypeParameter(reflector: Reflector, written: WrittenType): string {
  const followed = followAliases(reflector, written)
  if (followed.node === written.node) return ''
  const ofAliases = followed.ruleSources.map((source) => ofAlias(reflector, source))
  return ofAliases.join('') + rulesFingerprint(reflector, followed)
}

function ofSymbol(reflector: Reflector, symbol: Symbol): string {
  if (isBuiltIn(symbol)) return ''
  const alias = aliasDeclarationOf(symbol)
  if (!alias) return ''
  // The inside of a package's generic alias, such as `PartialDeep<T>`, is large and has no rules.
  const isPackageGeneric = isFromPackage(symbol) && parametersOf(alias).length > 0
  if (isPackageGeneric && !hasRules(reflector, alias)) return ''
  return ofAlias(reflector, alias)
}

/** The place of an alias, if it or its right side has rules. */
function ofAlias(reflector: Reflector, alias: Node): string {
  if (!is.isTypeAliasDeclaration(alias)) return ''
  if (hasRules(reflector, alias)) return reflector.place(alias)
  // The fields of `type User = { … }` are read from their own declarations, wherever `User` is used.
  if (is.isTypeLiteralNode(alias.type)) return ''
  return leadsToRules(reflector, alias.type) ? reflector.place(alias) : ''
}

/** Whether the right side of an alias, or the annotation of a member, has rules, or leads to one that does. */
function leadsToRules(reflector: Reflector, annotation: Node): boolean {
  if (!metOnTheWay) return reflector.once(rulesTest)(annotation)
  metOnTheWay.push(annotation)
  return false
}

function rulesTest(reflector: Reflector): (annotation: Node) => boolean {
  return leadsToTest((annotation) => inspect(reflector, annotation))
}

function inspect(reflector: Reflector, annotation: Node): Inspected<Node> {
  const successors: Node[] = []
  const outerAccesses = nestedAccesses
  metOnTheWay = successors
  nestedAccesses = 0
  try {
    return { passes: hasWrittenRules(reflector, { node: annotation }), successors }
  } finally {
    metOnTheWay = undefined
    nestedAccesses = outerAccesses
  }
}

/** The nodes inside a type that may hold rules. `keyof User` has none, unless a mapped type goes over those keys. */
function childTypes(node: Node): Node[] {
  if (isKeyOf(node) && !is.isTypeParameterDeclaration(node.parent)) return []
  const children: Node[] = []
  node.forEachChild((child) => {
    if (!is.isIdentifier(child)) children.push(child)
  })
  return children
}
