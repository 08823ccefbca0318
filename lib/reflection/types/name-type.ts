import type { Node } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import { hashText } from '../../files/hash.js'
import type { TypeNode } from '../../manifest/type-node.js'
import { declarationUnlessBuiltIn } from '../checker/declarations.js'
import { isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { declarationId, declaredName } from '../checker/register-value.js'
import { isGeneric } from '../checker/syntax.js'
import { readType } from './read-type.js'
import { admitsUndefined } from './read-union.js'
import { asIndirect, followAliases, type WrittenType, writtenTypeArgument } from './written-type.js'
import { hasRules } from './written/declared-rules.js'
import { parametersOf } from './written/reference.js'
import { hasWrittenRules } from './written/rules-fingerprint.js'
import { bindingsOf } from './written/underlying-types.js'

/** A type's two names: for `Page<Book>`, the id `page.ts#Page<book.ts#Book>` and the name `PageOfBook`. */
interface Spelling {
  /** Its key in the manifest's `types`. */
  id: string
  /** What the document calls its component. */
  name: string
}

export interface TypeName extends Spelling {
  file: string
  declaration?: Node
}

/**
 * The name of a type that deserves a component, such as `Book` or `PageOfBook`. Pass `written` only if it has rules:
 * they make `Page<Mail>` another type than `Page<string>`.
 */
export function nameType(reflector: Reflector, type: Type, written?: WrittenType): TypeName | undefined {
  const aliasName = nameByAlias(reflector, type, written)
  if (aliasName) return aliasName

  const symbol = type.getSymbol()
  const hasName = symbol && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.Enum)
  if (!hasName) return undefined
  const declaration = declarationUnlessBuiltIn(symbol)
  if (!declaration) return undefined
  return nameDeclaration(reflector, declaration, typeArgumentsOf(reflector, type, declaration), written)
}

/** A class inside a generic function, as in a mixin, has that function's type arguments before its own. */
function typeArgumentsOf(reflector: Reflector, type: Type, declaration: Node): readonly Type[] {
  if (!isGeneric(declaration) || !type.isTypeReference()) return []
  const count = type.getTarget().getTypeParameters().length
  if (count === 0) return []
  // The checker may add the type of `this` at the end.
  return reflector.checker.getTypeArguments(type).slice(0, count)
}

function nameByAlias(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): TypeName | undefined {
  const alias = type.getAliasSymbol()
  if (!alias) return undefined
  const typeArguments = type.getAliasTypeArguments()
  if (isBuiltIn(alias)) return nameUtilityType(reflector, alias, typeArguments, written)
  // The name of a package's generic alias, such as `Simplify<…>`, means nothing to a client.
  if (typeArguments.length > 0 && isFromPackage(alias)) return undefined
  // A `const User` may share the symbol with the `type User`.
  const declaration = alias.declarations.find(({ kind }) => kind !== alias.valueDeclaration?.kind)?.resolve()
  // An alias inside a generic function is another type for each call.
  if (!declaration || isGeneric(declaration.parent)) return undefined
  return nameDeclaration(reflector, declaration, typeArguments, written)
}

/** `PartialUser` for `Partial<User>`. There is no name for `Pick<User, 'id'>`, nor for `Partial<…>` of what has none. */
function nameUtilityType(
  reflector: Reflector,
  alias: Symbol,
  typeArguments: readonly Type[],
  written: WrittenType | undefined,
): TypeName | undefined {
  if (typeArguments.length !== 1) return undefined
  const argumentType = typeArguments[0]!
  if (admitsUndefined(argumentType)) return undefined
  const writtenArgument = writtenTypeArgument(written, alias.name)
  // The rules are somewhere that the name would not show.
  if (written && !writtenArgument) return undefined
  const argument = readType(reflector, argumentType, writtenArgument && asIndirect(writtenArgument))
  if (argument.kind !== 'ref' || argument.loans) return undefined
  const { name, file } = reflector.manifest.types[argument.id]!
  return { id: `${alias.name}<${argument.id}>`, name: alias.name + name, file }
}

/** The name of a declaration with these type arguments. Nothing, if one has no name: `Page<{ id: int }>`. */
export function nameDeclaration(
  reflector: Reflector,
  declaration: Node,
  typeArguments: readonly Type[],
  written?: WrittenType,
): TypeName | undefined {
  const base = {
    id: declarationId(reflector, declaration),
    name: declaredName(declaration),
    file: reflector.fileOf(declaration),
    declaration,
  }
  if (typeArguments.length === 0) return base
  const bindings = written && bindingsOf(reflector, written, declaration)
  if (written && !bindings) return undefined
  const parameters = parametersOf(declaration)
  // The type arguments of a generic function around the declaration come first.
  const outerCount = typeArguments.length - parameters.length
  const parts = typeArguments.map((argument, index) => {
    const parameter = parameters[index - outerCount]
    return spellArgument(reflector, argument, parameter && bindings?.get(parameter.name.text))
  })
  const spelled = join(parts, ',', 'And')
  if (!spelled) return undefined
  return { ...base, id: `${base.id}<${spelled.id}>`, name: `${base.name}Of${spelled.name}` }
}

/** `Envelope<Mail>` is one type with `Envelope<string>` to the checker. Its rules give it an id and a name of its own. */
function spellArgument(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): Spelling | undefined {
  const withRules = written && hasWrittenRules(reflector, written) ? asIndirect(written) : undefined
  const node = readType(reflector, type, withRules)
  const spelled = spell(reflector, node)
  if (!spelled) return undefined
  const id = admitsUndefined(type) ? `${spelled.id}|undefined` : spelled.id
  // The ids inside are left out of the hash, since those of anonymous types are not final yet.
  const text = JSON.stringify(node, (key, value) => (key === 'id' ? undefined : value))
  const inheritsRules = text.includes('"loans":')
  if (!inheritsRules) return { id, name: spelled.name }
  const ruleSourceName = withRules && nameOfRuleSource(reflector, withRules)
  return { id: `${id}~${hashText(text)}`, name: ruleSourceName ?? spelled.name }
}

/** `Mail` for that alias, and `Email` for `User['email']`, if they have rules. */
function nameOfRuleSource(reflector: Reflector, written: WrittenType): string | undefined {
  const source = followAliases(reflector, written).ruleSources.find((each) => hasRules(reflector, each))
  return source && capitalize(declaredName(source))
}

/** How a type argument appears in a name: `BookArray` for `Book[]`, and `StringOrNull` for `string | null`. */
function spell(reflector: Reflector, node: TypeNode): Spelling | undefined {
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
      if (!spelled || !node.orUndefined) return spelled
      return { id: `${spelled.id}|undefined`, name: spelled.name || 'Never' }
    }
    default: {
      const isToldByKind = Object.keys(node).every((key) => key === 'kind' || key === 'loans')
      return isToldByKind ? { id: node.kind, name: capitalize(node.kind) } : undefined
    }
  }
}

function join(
  parts: (Spelling | undefined)[],
  idSeparator: string,
  nameSeparator: string,
): Spelling | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined
  return {
    id: parts.map(({ id }) => id).join(idSeparator),
    name: parts.map(({ name }) => name).join(nameSeparator),
  }
}

function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}
