import { type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags } from 'typescript/sync'
import { isOwner } from '../../checker/class-chain.js'
import { isBuiltIn, isFromPackage } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import {
  followAliases,
  type WrittenType,
  writtenTypeOf,
  queriedVariable,
  writtenPart,
} from '../written-type.js'
import { hasRules } from './declared-rules.js'
import { argumentsOf, parametersOf, referencedSymbol } from './reference.js'

const digests = new WeakMap<WrittenType, string>()

/**
 * The rules that a written type holds and the checker's type does not, as a text that tells `Envelope<Mail>`
 * from `Envelope<string>`. It is empty if there are none.
 */
export function rulesFingerprint(reflector: Reflector, writtenType: WrittenType | undefined): string {
  if (!writtenType || writtenType.key !== undefined) return ''
  if (!digests.has(writtenType)) {
    digests.set(writtenType, '')
    digests.set(writtenType, digestOf(reflector, writtenType))
  }
  return digests.get(writtenType)!
}

function digestOf(reflector: Reflector, writtenType: WrittenType): string {
  const { node, bindings } = writtenType
  const all = (writtenTypes: Iterable<WrittenType>): string => {
    const parts = [...writtenTypes].map((each) => rulesFingerprint(reflector, each))
    return parts.some(Boolean) ? `(${parts.join()})` : ''
  }
  if (isOwner(node)) return all(bindings?.values() ?? [])
  if (is.isTypeQueryNode(node)) {
    if (namesSchema(reflector, node.exprName)) return reflector.place(node)
    return reflector.memo(digestOf, node, () => carriedByVariable(reflector, node))
  }
  if (is.isIndexedAccessTypeNode(node)) {
    const end = followAliases(reflector, writtenType)
    const lent = end.ruleSources
      .filter((each) => hasRules(reflector, each))
      .map((each) => reflector.place(each))
    if (end.node !== node && !is.isIndexedAccessTypeNode(end.node))
      return lent.join() + rulesFingerprint(reflector, end)
  }
  if (!is.isTypeReferenceNode(node) && !is.isImportTypeNode(node) && !is.isExpressionWithTypeArguments(node))
    return all(writtenParts(node).map((each) => writtenPart(writtenType, each)))
  const bound = is.isTypeReferenceNode(node) && bindings?.get(node.typeName.getText())
  if (bound) return rulesFingerprint(reflector, bound)
  const symbol = referencedSymbol(reflector, node)
  if (symbol && symbol.flags & SymbolFlags.TypeParameter) {
    const given = followAliases(reflector, writtenType)
    return given.node === node
      ? ''
      : given.ruleSources.map((each) => ofAlias(reflector, each)).join('') +
          rulesFingerprint(reflector, given)
  }
  const alias = isBuiltIn(symbol)
    ? undefined
    : symbol?.declarations.find(({ kind }) => kind === SyntaxKind.TypeAliasDeclaration)?.resolve()
  // The inside of a package's generic alias is machinery, which is large and has no rules.
  const isMachinery = alias && isFromPackage(symbol) && parametersOf(alias).length > 0
  const own = alias && (!isMachinery || hasRules(reflector, alias)) ? ofAlias(reflector, alias) : ''
  return own + all(argumentsOf(writtenType))
}

/** Only an alias is looked into, since a variable's annotation may name that variable again. */
function carriedByVariable(reflector: Reflector, query: Node): string {
  const written = writtenTypeOf(queriedVariable(reflector, query))
  return (written ? followAliases(reflector, written).aliases : [])
    .filter((alias) => hasRules(reflector, alias))
    .map((alias) => reflector.place(alias))
    .join()
}

function ofAlias(reflector: Reflector, alias: Node): string {
  const known = reflector.memo(ofAlias, 0, () => new Map<Node, string>())
  if (!known.has(alias) && is.isTypeAliasDeclaration(alias)) {
    known.set(alias, '')
    // The fields of an object that has a name are read from their own declarations.
    const isClosed = is.isTypeLiteralNode(alias.type)
    const carries =
      hasRules(reflector, alias) || (!isClosed && rulesFingerprint(reflector, { node: alias.type }))
    known.set(alias, carries ? reflector.place(alias) : '')
  }
  return known.get(alias) ?? ''
}

function writtenParts(node: Node): Node[] {
  const parts: Node[] = []
  if (
    is.isTypeOperatorNode(node) &&
    node.operator === SyntaxKind.KeyOfKeyword &&
    !is.isTypeParameterDeclaration(node.parent)
  )
    return parts
  node.forEachChild((child) => void (is.isIdentifier(child) || parts.push(child)))
  return parts
}

/** The `S` of `typeof S` or `typeof S.infer` is a Standard Schema, or one of TypeBox's. */
function namesSchema(reflector: Reflector, name: Node): boolean {
  const [type] = reflector.typesAt([name])
  const isSchema = ['~standard', '~kind', 'static'].some((marker) => type!.getProperty(marker))
  return isSchema || (is.isQualifiedName(name) && namesSchema(reflector, name.left))
}
