import path from 'node:path'
import { type Node, type SourceFile, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { findUp, isInstalled } from '../../../files/paths.js'
import { groupBy } from '../../../graph/group-by.js'
import { onceForEach } from '../../../graph/once-for-each.js'
import type { Doc, InheritedRules } from '../../../manifest/type-node.js'
import { fromSchema, accessTags, ruleTags, tagNamed } from '../../../rules/rule-tags.js'
import { ancestry, isClass, isOwner, type Owner } from '../../checker/class-chain.js'
import { mergeDocs, readDoc } from '../../checker/docblock.js'
import { isAttribute } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { registerValue } from '../../checker/register-value.js'
import { hasModifier, modifiersOf, nameOf } from '../../checker/syntax.js'
import { isWithheldByClass, meaningsOf, surely, withholds } from '../../decorators/field-meanings.js'
import { isWriteOnlyInSchema } from '../../decorators/is-write-only-in-schema.js'
import { referencedSymbol } from './reference.js'

/** The tags that say what a value may be or where it may go, as opposed to `@example` and the like. */
const enforcedTags = [...ruleTags, ...accessTags]

/** The class or interface that declares a member, which may be a constructor's parameter property. */
export function ownerOf(member: Node): Owner | undefined {
  const parent = is.isParameterDeclaration(member) ? member.parent.parent : member.parent
  return isOwner(parent) ? parent : undefined
}

/** A field's declarations, from the farthest base type that has it to the given one, which overrides them. */
export function withOverridden(reflector: Reflector, member: Node): Node[] {
  const owner = ownerOf(member)
  if (!owner) return [member]
  const bases = ancestry(reflector, owner).chain.slice(1).toReversed()
  const name = nameOf(member)
  const overridden = bases.flatMap((base) => membersByName(base).get(name) ?? [])
  return [...overridden, member]
}

const membersByName = onceForEach(({ members }: Owner) => groupBy(members as readonly Node[], nameOf))

/** The docblock of a field or an alias, joined with those of the fields that it overrides. */
export function docOf(reflector: Reflector, declaration: Node): Doc | undefined {
  return reflector.memo(docOf, declaration, () => {
    const declarations = withOverridden(reflector, declaration)
    const written = declarations.flatMap((each) => [readDoc(each), accessAttributesAsTags(reflector, each)])
    return mergeDocs([...written, foreignMarksAsTags(reflector, declarations)])
  })
}

/** Whether a field has this package's own mark, as an attribute or as a tag. */
export function hasWriteOnlyMark(reflector: Reflector, declaration: Node): boolean {
  return withOverridden(reflector, declaration)
    .flatMap((each) => [readDoc(each), accessAttributesAsTags(reflector, each)])
    .some((doc) => doc?.tags?.some(([name]) => tagNamed(name, ['writeOnly'])))
}

/** Other packages' marks, such as `@Exclude()`, as tags. They then follow a field wherever this package's own do. */
function foreignMarksAsTags(reflector: Reflector, declarations: Node[]): Doc {
  const member = declarations.at(-1)!
  const meanings = declarations.flatMap((each) => meaningsOf(reflector, each))
  const owner = ownerOf(member)
  const isOfWithheldClass =
    owner && isClass(owner) && isWithheldByClass(reflector, owner, nameOf(member) ?? '')
  const isSentGetter = is.isGetAccessorDeclaration(member) && surely(meanings, 'data')
  const tags: Doc['tags'] = []
  if (isOfWithheldClass || meanings.some(withholds)) tags.push(['writeOnly', ''])
  if (isWriteOnlyInSchema(reflector, member)) tags.push(['writeOnly', fromSchema])
  if (isSentGetter || surely(meanings, 'readOnly')) tags.push(['readOnly', ''])
  return { tags }
}

/** `@ReadOnly()` and `@WriteOnly()` as docblock tags, so that they hold even where start-up cannot load their class. */
function accessAttributesAsTags(reflector: Reflector, member: Node): Doc {
  const tags: Doc['tags'] = []
  for (const decorator of decoratorsOf(member)) {
    const symbol = referencedSymbol(reflector, decorator)
    if (!symbol || !isAttribute(symbol)) continue
    const tag = tagNamed(symbol.name, accessTags)
    if (tag) tags.push([tag, ''])
  }
  return { tags }
}

/** The `Min` of each `@Min(1)`. */
function decoratorsOf(member: Node): Node[] {
  return modifiersOf(member)
    .filter(is.isDecorator)
    .map(({ expression }) => (is.isCallExpression(expression) ? expression.expression : expression))
}

/** Whether a field of a class may have attributes such as `@Min(1)`. Only the running class can tell which. */
export function mayHaveAttributes(reflector: Reflector, member: Node): boolean {
  const owner = ownerOf(member)
  if (!owner || !isClass(owner)) return false
  return withOverridden(reflector, member).some(
    (each) => hasModifier(each, SyntaxKind.Decorator) || mayHideAttributes(reflector, each.getSourceFile()),
  )
}

/** A declaration file does not show decorators. But an installed package has attributes only if it depends on this one. */
function mayHideAttributes(reflector: Reflector, { isDeclarationFile, fileName }: SourceFile): boolean {
  if (!isDeclarationFile) return false
  return reflector.memo(mayHideAttributes, fileName, () => {
    // The compiler's own `lib.*.d.ts` files may have no path on the disk.
    if (!isInstalled(fileName)) return path.isAbsolute(fileName)
    const packageJson = findUp('package.json', path.dirname(fileName))
    if (!packageJson) return false
    return (reflector.disk.readText(packageJson) ?? '').includes('"fastify-phalcon-openapi"')
  })
}

/** Whether a field or an alias says more of a value than its type does, with a tag such as `@minimum` or an attribute. */
export function hasRules(reflector: Reflector, declaration: Node): boolean {
  const tags = docOf(reflector, declaration)?.tags
  if (tags?.some(([name]) => tagNamed(name, enforcedTags))) return true
  return mayHaveAttributes(reflector, declaration)
}

/** The rules of these fields and aliases, for a type that has come from them, as `User['email']` comes from `email`. */
export function inheritedRulesOf(reflector: Reflector, ruleSources: Node[]): InheritedRules[] {
  return ruleSources
    .filter((source) => hasRules(reflector, source))
    .map((source) => rulesOf(reflector, source))
}

function rulesOf(reflector: Reflector, source: Node): InheritedRules {
  const rules: InheritedRules = {}
  const doc = docOf(reflector, source)
  if (doc) rules.doc = doc
  if (!is.isTypeAliasDeclaration(source)) rules.member = nameOf(source)
  const owner = ownerOf(source)
  if (mayHaveAttributes(reflector, source) && isClass(owner!)) rules.owner = registerValue(reflector, owner)
  return rules
}
