import { readFileSync } from 'node:fs'
import path from 'node:path'
import { type Node, type SourceFile, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { findUp, isInstalled } from '../../../files/paths.js'
import type { Doc, InheritedRules } from '../../../manifest/type-node.js'
import { accessTags, ruleTags, tagNamed } from '../../../rules/rule-tags.js'
import { ancestry, isClass, isOwner, type Owner } from '../../checker/class-chain.js'
import { mergeDocs, readDoc } from '../../checker/docblock.js'
import { isAttribute } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { registerValue } from '../../checker/register-value.js'
import { hasModifier } from '../../checker/syntax.js'
import { nameOf } from './written-members.js'
import { referencedSymbol } from './reference.js'

const bindingTags = [...ruleTags, ...accessTags]

export function ownerOf(member: Node): Owner | undefined {
  const parent = is.isParameterDeclaration(member) ? member.parent.parent : member.parent
  return isOwner(parent) ? parent : undefined
}

/** A field, after those of its base types that it overrides. */
export function withOverridden(reflector: Reflector, member: Node): Node[] {
  const owner = ownerOf(member)
  const bases = owner ? ancestry(reflector, owner).chain.slice(1).toReversed() : []
  const name = nameOf(member)
  return [
    ...bases.flatMap(({ members }) => (members as readonly Node[]).filter((each) => nameOf(each) === name)),
    member,
  ]
}

export function docOf(reflector: Reflector, declaration: Node): Doc | undefined {
  return reflector.memo(docOf, declaration, () =>
    mergeDocs(
      withOverridden(reflector, declaration).flatMap((each) => [readDoc(each), accessMarks(reflector, each)]),
    ),
  )
}

/** `@ReadOnly()` and `@WriteOnly()` as tags, so that they hold even where their class cannot be reached. */
function accessMarks(reflector: Reflector, member: Node): Doc {
  const names = decoratorsOf(member).flatMap((callee) => {
    const symbol = referencedSymbol(reflector, callee)
    return (symbol && isAttribute(symbol) && tagNamed(symbol.name, accessTags)) || []
  })
  return { tags: names.map((name) => [name, '']) }
}

/** The `Min` of each `@Min(1)`. */
export function decoratorsOf(member: Node): Node[] {
  const { modifiers = [] } = member as { modifiers?: readonly Node[] }
  return modifiers
    .filter(is.isDecorator)
    .map(({ expression }) => (is.isCallExpression(expression) ? expression.expression : expression))
}

export function mayHaveAttributes(reflector: Reflector, member: Node): boolean {
  const owner = ownerOf(member)
  if (!owner || !isClass(owner)) return false
  return withOverridden(reflector, member).some(
    (each) => hasModifier(each, SyntaxKind.Decorator) || hidesAttributes(reflector, each.getSourceFile()),
  )
}

/** A declaration file does not show decorators, but only a package that depends on this one can have its attributes. */
function hidesAttributes(reflector: Reflector, { isDeclarationFile, fileName }: SourceFile): boolean {
  if (!isDeclarationFile) return false
  return reflector.memo(hidesAttributes, fileName, () => {
    if (!isInstalled(fileName)) return path.isAbsolute(fileName)
    const manifest = findUp('package.json', path.dirname(fileName))
    return manifest !== undefined && readFileSync(manifest, 'utf8').includes('"fastify-phalcon-openapi"')
  })
}

/** Whether a field or an alias says more of a value than its type does. */
export function hasRules(reflector: Reflector, declaration: Node): boolean {
  const tags = docOf(reflector, declaration)?.tags ?? []
  return tags.some(([name]) => tagNamed(name, bindingTags)) || mayHaveAttributes(reflector, declaration)
}

/** The rules of fields and aliases, for a type that has come from them. */
export function inheritedRulesOf(reflector: Reflector, ruleSources: Node[]): InheritedRules[] {
  return ruleSources
    .filter((ruleSource) => hasRules(reflector, ruleSource))
    .map((ruleSource) => {
      const doc = docOf(reflector, ruleSource)
      const owner = ownerOf(ruleSource)
      return {
        ...(doc && { doc }),
        ...(!is.isTypeAliasDeclaration(ruleSource) && { member: nameOf(ruleSource) }),
        ...(mayHaveAttributes(reflector, ruleSource) &&
          isClass(owner!) && { owner: registerValue(reflector, owner) }),
      }
    })
}
