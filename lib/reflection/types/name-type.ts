import type { Node } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import { hashText } from '../../files/hash.js'
import type { TypeNode } from '../../manifest/type-node.js'
import { isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { declarationId, declaredName } from '../checker/register-value.js'
import { isGeneric } from '../checker/syntax.js'
import { readType } from './read-type.js'
import { admitsUndefined } from './read-union.js'
import { writtenTypeArgument, followAliases, type WrittenType, asIndirect } from './written-type.js'
import { rulesFingerprint } from './written/rules-fingerprint.js'
import { hasRules } from './written/declared-rules.js'
import { parametersOf } from './written/reference.js'
import { bindingsOf } from './written/underlying-types.js'

export interface TypeName {
  id: string
  name: string
  file: string
  declaration?: Node
}

/** The identity of a type that deserves a component, such as `Book` or `PageOfBook`. `writtenType` is one with rules. */
export function nameType(reflector: Reflector, type: Type, writtenType?: WrittenType): TypeName | undefined {
  const alias = type.getAliasSymbol()
  const aliasName = alias && nameAlias(reflector, alias, type.getAliasTypeArguments(), writtenType)
  if (aliasName) return aliasName

  const symbol = type.getSymbol()
  if (!symbol || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.Enum)))
    return undefined
  const declaration = isBuiltIn(symbol) ? undefined : symbol.declarations[0]?.resolve()
  if (!declaration) return undefined
  // A class inside a generic function, as in a mixin, has that function's type parameters too.
  const count =
    isGeneric(declaration) && type.isTypeReference() ? type.getTarget().getTypeParameters().length : 0
  const all = count && type.isTypeReference() ? reflector.checker.getTypeArguments(type) : []
  return nameDeclaration(reflector, declaration, all.slice(0, count), writtenType)
}

function nameAlias(
  reflector: Reflector,
  alias: Symbol,
  typeArguments: readonly Type[],
  writtenType: WrittenType | undefined,
): TypeName | undefined {
  if (isBuiltIn(alias)) {
    const [only, other] = typeArguments
    const written = writtenTypeArgument(writtenType, alias.name)
    if (!only || other || admitsUndefined(only) || (writtenType && !written)) return undefined
    const argument = readType(reflector, only, written && asIndirect(written))
    if (argument.kind !== 'ref' || argument.loans) return undefined
    const { name, file } = reflector.manifest.types[argument.id]!
    return { id: `${alias.name}<${argument.id}>`, name: alias.name + name, file }
  }
  // A package's generic aliases are its machinery (`Simplify<…>`), and their names mean nothing to a client.
  if (typeArguments.length > 0 && isFromPackage(alias)) return undefined
  const declaration = alias.declarations.find(({ kind }) => kind !== alias.valueDeclaration?.kind)?.resolve()
  // An alias inside a generic function is another type for each call.
  if (!declaration || isGeneric(declaration.parent)) return undefined
  return nameDeclaration(reflector, declaration, typeArguments, writtenType)
}

export function nameDeclaration(
  reflector: Reflector,
  declaration: Node,
  typeArguments: readonly Type[],
  writtenType?: WrittenType,
): TypeName | undefined {
  const base = {
    id: declarationId(reflector, declaration),
    name: declaredName(declaration),
    file: reflector.fileOf(declaration),
    declaration,
  }
  if (typeArguments.length === 0) return base
  const bindings = writtenType && bindingsOf(reflector, writtenType, declaration)
  if (writtenType && !bindings) return undefined
  const parameters = parametersOf(declaration)
  const parts = typeArguments.map((each, index) => {
    const parameter = parameters[index - (typeArguments.length - parameters.length)]
    return spellArgument(reflector, each, parameter && bindings?.get(parameter.name.text))
  })
  const spelled = join(parts, ',', 'And')
  return spelled && { ...base, id: `${base.id}<${spelled.id}>`, name: `${base.name}Of${spelled.name}` }
}

type Spelling = Pick<TypeName, 'id' | 'name'> | undefined

/** `Envelope<Mail>` is one type with `Envelope<string>` to the checker, but has other rules. */
function spellArgument(reflector: Reflector, type: Type, written: WrittenType | undefined): Spelling {
  const writtenType = written && rulesFingerprint(reflector, written) ? asIndirect(written) : undefined
  const node = readType(reflector, type, writtenType)
  const spelled = spell(reflector, node)
  if (!spelled) return undefined
  const id = admitsUndefined(type) ? `${spelled.id}|undefined` : spelled.id
  const text = JSON.stringify(node, (key, value) => (key === 'id' ? undefined : value))
  if (!text.includes('"loans":')) return { id, name: spelled.name }
  const ruleSource =
    writtenType && followAliases(reflector, writtenType).ruleSources.find((each) => hasRules(reflector, each))
  return {
    id: `${id}~${hashText(text)}`,
    name: ruleSource ? capitalize(declaredName(ruleSource)) : spelled.name,
  }
}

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
    case 'union': {
      const members = node.members.map((member) => spell(reflector, member))
      const spelled = join(members, '|', 'Or')
      return spelled && node.orUndefined
        ? { id: `${spelled.id}|undefined`, name: spelled.name || 'Never' }
        : spelled
    }
    default: {
      const isBare = Object.keys(node).every((key) => key === 'kind' || key === 'loans')
      return isBare ? { id: node.kind, name: capitalize(node.kind) } : undefined
    }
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
