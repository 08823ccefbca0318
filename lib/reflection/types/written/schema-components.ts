import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type } from 'typescript/sync'
import type { Doc } from '../../../manifest/type-node.js'
import { declarationUnlessBuiltIn } from '../../checker/declarations.js'
import { mergeDocs, readDoc } from '../../checker/docblock.js'
import type { Reflector } from '../../checker/reflector.js'
import { isGeneric, nameOf } from '../../checker/syntax.js'
import { intersectionMembers, unionMembers } from '../../checker/type-parts.js'
import { followAliases, writtenPart, type WrittenType } from '../written-type.js'

// openapi-typescript declares no alias for a schema. It writes `interface components { schemas: { Pet: … } }`, and
// refers to `components['schemas']['Pet']`. Such a member is a named type all the same.

/** A member of `components.schemas`. */
export interface SchemaComponent {
  name: string
  member: Node
  annotation: Node
}

/** The component whose whole annotation this node is. */
export function componentWrittenAs(annotation: Node): SchemaComponent | undefined {
  const member = annotation.parent
  if (is.isParenthesizedTypeNode(member)) return componentWrittenAs(member)
  if (!is.isPropertySignatureDeclaration(member) || member.type !== annotation) return undefined
  const schemas = member.parent.parent
  if (nameOf(schemas) !== 'schemas' || !is.isPropertySignatureDeclaration(schemas)) return undefined
  const name = nameOf(member)
  if (name === undefined || nameOf(schemas.parent) !== 'components' || isGeneric(member)) return undefined
  return { name, member, annotation }
}

/** The component that a type is. An object shows that by its declaration, and a list or a union only by how it was written. */
export function componentOf(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): SchemaComponent | undefined {
  if (type.isClassOrInterface()) return undefined
  const candidates = [written?.node, ...literalsOf(type)]
  return candidates
    .map((node) => node && componentWrittenAs(node))
    .find((component) => component && reflector.typeAt(component.annotation).id === type.id)
}

/** The `{ … }` that declares a type or, for a part of an intersection, that intersection. */
function literalsOf(type: Type): Node[] {
  return intersectionMembers(type).flatMap((part) => {
    const symbol = part.getSymbol()
    if (!symbol || !(symbol.flags & SymbolFlags.TypeLiteral)) return []
    const literal = declarationUnlessBuiltIn(symbol)
    if (!literal) return []
    return type.isIntersectionType() ? literal.parent : literal
  })
}

/** A component that is a union, where it is a part of a wider one. */
export interface InnerUnion {
  type: Type
  written: WrittenType
}

/** The checker makes one flat union of `components['schemas']['Status'] | null`. This finds `Status` in it again. */
export function unionComponentsIn(reflector: Reflector, union: Type, written: WrittenType): InnerUnion[] {
  const nodes = is.isUnionTypeNode(written.node) ? written.node.types : []
  const candidates = [
    written,
    ...nodes.filter(is.isIndexedAccessTypeNode).map((node) => writtenPart(written, node)),
  ]
  const found = candidates.flatMap((candidate): InnerUnion[] => {
    const component = componentWrittenAs(followAliases(reflector, candidate).node)
    if (!component) return []
    const type = reflector.typeAt(component.annotation)
    if (!type.isUnionType() || type.id === union.id) return []
    const ids = new Set(unionMembers(union).map(({ id }) => id))
    return type.getTypes().every(({ id }) => ids.has(id)) ? [{ type, written: candidate }] : []
  })
  // Where the whole is a component, as in an optional field, the others are its own members.
  return found[0]?.written === written ? found.slice(0, 1) : found
}

/** What a component's docblock tells a reader. Its rules are inherited, as those of any `User['email']` are. */
export function descriptionOf({ member }: SchemaComponent): Doc | undefined {
  const doc = readDoc(member)
  const tags = doc?.tags?.filter(([name]) => name === 'description' || name === 'deprecated')
  return mergeDocs([{ text: doc?.text, tags }])
}
