import type { Node } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import { isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { declarationId, declaredName } from '../checker/register-value.js'
import { readType } from './read-type.js'

export interface TypeName {
  id: string
  name: string
  file: string
  declaration?: Node
}

/** The identity of a type that deserves a component, such as `Book` or `PageOfBook`. */
export function nameType(reflector: Reflector, type: Type): TypeName | undefined {
  const alias = type.getAliasSymbol()
  const aliasName = alias && nameAlias(reflector, alias, type.getAliasTypeArguments())
  if (aliasName) return aliasName

  const symbol = type.getSymbol()
  if (!symbol || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.Enum)))
    return undefined
  const declaration = isBuiltIn(symbol) ? undefined : symbol.declarations[0]?.resolve()
  if (!declaration) return undefined
  const count = (declaration as { typeParameters?: readonly Node[] }).typeParameters?.length
  const all = count && type.isTypeReference() ? reflector.checker.getTypeArguments(type) : []
  return nameDeclaration(reflector, declaration, all.slice(0, count))
}

function nameAlias(
  reflector: Reflector,
  alias: Symbol,
  typeArguments: readonly Type[],
): TypeName | undefined {
  if (isBuiltIn(alias)) {
    const argument = typeArguments.length === 1 ? readType(reflector, typeArguments[0]!) : undefined
    if (argument?.kind !== 'ref') return undefined
    const { name, file } = reflector.manifest.types[argument.id]!
    return { id: `${alias.name}<${argument.id}>`, name: alias.name + name, file }
  }
  // A package's generic aliases are its machinery (`Simplify<…>`), and their names mean nothing to a client.
  if (typeArguments.length > 0 && isFromPackage(alias)) return undefined
  const declaration = alias.declarations.find(({ kind }) => kind !== alias.valueDeclaration?.kind)?.resolve()
  return declaration && nameDeclaration(reflector, declaration, typeArguments)
}

export function nameDeclaration(
  reflector: Reflector,
  declaration: Node,
  typeArguments: readonly Type[],
): TypeName | undefined {
  const base = {
    id: declarationId(reflector, declaration),
    name: declaredName(declaration),
    file: reflector.fileOf(declaration),
    declaration,
  }
  if (typeArguments.length === 0) return base
  const parts = typeArguments.map((each) => spell(reflector, readType(reflector, each)))
  const spelled = join(parts, ',', 'And')
  return spelled && { ...base, id: `${base.id}<${spelled.id}>`, name: `${base.name}Of${spelled.name}` }
}

type Spelling = Pick<TypeName, 'id' | 'name'> | undefined

function spell(reflector: Reflector, node: TypeNode): Spelling {
  switch (node.kind) {
    case 'ref':
      return { id: node.id, name: reflector.manifest.types[node.id]!.name }
    case 'enum': {
      const values = node.values.map((value) => ({
        id: JSON.stringify(value),
        name: capitalize(String(value)),
      }))
      return join(values, '|', 'Or')
    }
    case 'array': {
      const items = spell(reflector, node.items)
      return items && { id: `(${items.id})[]`, name: `${items.name}Array` }
    }
    case 'union':
      return join(
        node.members.map((member) => spell(reflector, member)),
        '|',
        'Or',
      )
    default:
      return Object.keys(node).length === 1 ? { id: node.kind, name: capitalize(node.kind) } : undefined
  }
}

function join(parts: Spelling[], idSeparator: string, nameSeparator: string): Spelling {
  if (!parts.every((part) => part !== undefined)) return undefined
  return {
    id: parts.map(({ id }) => id).join(idSeparator),
    name: parts.map(({ name }) => name).join(nameSeparator),
  }
}

function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}
