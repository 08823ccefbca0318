import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { SpreadInstance } from '../../manifest/manifest.js'
import { declarationsOf, hasSymbolOrPrivateName } from '../checker/declarations.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { findAll } from '../checker/syntax.js'
import { intersectionMembers, unionMembers } from '../checker/type-parts.js'
import { knownPackageOf } from '../decorators/known-package-of.js'
import { writeOnlyFields } from '../marks/write-only-fields.js'
import { appClassOf, appDeclaration } from '../names/app-code.js'
import { destructuredProperty } from '../names/expression-syntax.js'
import { meaningsOfField } from '../types/entities/with-orm-meanings.js'

/** `{ ...user }`, `const { id, ...rest } = user`, `structuredClone(user)` or `Object.assign({}, user)`. */
interface Copy {
  source: Node
  /** The keys that it does not take. */
  except: (string | undefined)[]
}

/**
 * A copy such as `{ ...user }` has no `toJSON`, so it sends the fields that this method keeps back. These are the
 * instances that some code copies, if a response `mayHold` such a field of theirs. A copy of an `object` or of a
 * type parameter may be that of any type which the code has `handled`.
 */
export function spreadInstances(
  reflector: Reflector,
  code: Node[],
  handled: Type[],
  mayHold: (field: string) => boolean,
): SpreadInstance[] {
  const copies = code.flatMap((each) => findAll(each, isCopying)).flatMap(copiesOf)
  // `{ ...this }` is how a `toJSON` makes its result.
  const ofOthers = copies.filter(({ source }) => !isThis(reflector.typeAt(source)))
  return ofOthers.flatMap(({ source, except }) => {
    const types = unionMembers(reflector.typeAt(source)).flatMap(intersectionMembers)
    const mayBeAnyObject = types.some(isVague)
    return (mayBeAnyObject ? handled : types).flatMap((type) => {
      const owner = appClassOf(type)
      const isSent = (field: string): boolean => mayHold(field) && !except.includes(field)
      return (owner && readSpread(reflector, owner, type, isSent, reflector.at(source))) ?? []
    })
  })
}

function isThis(type: Type): boolean {
  return type.isTypeParameter() && type.isThisType === true
}

function isVague({ flags }: Type): boolean {
  return Boolean(flags & (TypeFlags.NonPrimitive | TypeFlags.TypeParameter))
}

function isCopying(node: Node): node is Node {
  if (is.isCallExpression(node)) return /^(?:structuredClone|Object\.assign)$/.test(node.expression.getText())
  if (is.isObjectBindingPattern(node)) return node.elements.some(({ dotDotDotToken }) => dotDotDotToken)
  return is.isSpreadAssignment(node)
}

function copiesOf(node: Node): Copy[] {
  if (is.isSpreadAssignment(node)) return [{ source: node.expression, except: [] }]
  if (is.isObjectBindingPattern(node)) {
    const named = node.elements.filter(({ dotDotDotToken }) => !dotDotDotToken)
    return [{ source: node, except: named.map(destructuredProperty) }]
  }
  if (!is.isCallExpression(node)) return []
  const sources = node.expression.getText() === 'Object.assign' ? node.arguments.slice(1) : node.arguments
  return sources.map((source) => ({ source, except: [] }))
}

function readSpread(
  reflector: Reflector,
  owner: ClassLikeDeclaration,
  type: Type,
  isSent: (field: string) => boolean,
  at: string,
): SpreadInstance | undefined {
  const withheld = writeOnlyFields(reflector, type)?.writeOnly ?? []
  const fields = type
    .getProperties()
    .filter(isCopied)
    .map(({ name }) => name)
    .filter((name) => isSent(name) && !withheld.includes(name))
  if (fields.length === 0) return undefined

  const masked = fields.find((name) => isMasked(reflector, type.getProperty(name)!))
  if (masked) return { class: registerValue(reflector, owner), at, field: masked }

  const toJson = type.getProperty('toJSON')
  if (!toJson) return { class: registerValue(reflector, owner), at }
  // The `toJSON` of our models and of the known ORMs keeps back nothing that their marks do not.
  // That of any other package may, whatever its type says.
  const isKnown = Boolean(type.getProperty('__model') ?? knownPackageOf(toJson))
  if (!appDeclaration(toJson.valueDeclaration))
    return isKnown ? undefined : { class: registerValue(reflector, owner), at }
  const result = reflector.checker.getTypeOfSymbol(toJson).getCallSignatures()[0]?.getReturnType()
  const field = fields.find((name) => !result?.getProperty(name))
  return field === undefined ? undefined : { class: registerValue(reflector, owner), at, field }
}

function isMasked(reflector: Reflector, property: Symbol): boolean {
  return meaningsOfField(reflector, declarationsOf(property)).some(({ means }) => means === 'masked')
}

function isCopied(property: Symbol): boolean {
  return !(property.flags & (SymbolFlags.Method | SymbolFlags.Accessor)) && !hasSymbolOrPrivateName(property)
}
