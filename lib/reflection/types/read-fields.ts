import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { FieldNode, TypeNode } from '../../manifest/type-node.js'
import { ancestry, isClass, isOwner, type Owner } from '../checker/class-chain.js'
import { mergeDocs, readDoc } from '../checker/docblock.js'
import { isBuiltIn, isFromTypeBox } from '../checker/known-types.js'
import { readDefault } from '../checker/read-default.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { isFunction, isHidden, unwrap } from '../checker/syntax.js'
import { readColumn } from './columns/read-column.js'
import { readType } from './read-type.js'
import { admitsUndefined } from './read-union.js'
import { hintOf } from './type-hint.js'

interface Member {
  symbol: Symbol
  declaration?: Node
  owner?: Owner
}

/** The data of an object type: public properties, without methods and a class's accessors. */
export function readFields(
  reflector: Reflector,
  parent: Type,
  properties: readonly Symbol[],
  isInstance: boolean,
): FieldNode[] {
  const members = inFieldOrder(reflector, properties.map(memberOf).filter(isData))
  if (members.length === 0) return []
  const types = reflector.checker.getTypeOfSymbol(members.map(({ symbol }) => symbol))
  return members
    .map((member, index) => ({
      ...readField(reflector, member, types[index]!, isInstance),
      ...readColumn(reflector, parent, member.symbol),
    }))
    .filter(({ type }) => type.kind !== 'never')
}

function memberOf(symbol: Symbol): Member {
  const declaration = isBuiltIn(symbol) ? undefined : symbol.declarations[0]?.resolve()
  const parent =
    declaration && (is.isParameterDeclaration(declaration) ? declaration.parent.parent : declaration.parent)
  return { symbol, declaration, owner: parent && isOwner(parent) ? parent : undefined }
}

function isData({ symbol, declaration, owner }: Member): boolean {
  if (/^__[@#]/.test(symbol.escapedName as string) || symbol.name === '__model') return false
  if (symbol.name === 'toJSON' || (symbol.flags & SymbolFlags.Method && !declaration)) return false
  if (declaration && is.isMethodSignatureDeclaration(declaration)) return false
  if (!declaration || !owner || !isClass(owner)) return true
  const { initializer } = declaration as { initializer?: Expression }
  return (
    !isFunction(declaration) && !isHidden(declaration) && !(initializer && isFunction(unwrap(initializer)))
  )
}

/** As a constructor sets them: a parent's fields first. The checker lists them last. */
function inFieldOrder(reflector: Reflector, members: Member[]): Member[] {
  if (!members.every(({ owner }) => owner)) return members
  const owners = [...new Set(members.map(({ owner }) => owner!))]
  const ordered = [...new Set(owners.flatMap((owner) => ancestry(reflector, owner).chain.toReversed()))]
  return members.toSorted(
    (a, b) =>
      ordered.indexOf(a.owner!) - ordered.indexOf(b.owner!) || a.declaration!.pos - b.declaration!.pos,
  )
}

function readField(
  reflector: Reflector,
  { symbol, declaration, owner }: Member,
  type: Type,
  isInstance: boolean,
): FieldNode {
  const field: FieldNode = {
    name: symbol.name,
    type:
      schemaProperty(reflector, symbol.name, declaration) ?? readDeclaredType(reflector, type, declaration),
  }
  const marked = Boolean(symbol.flags & SymbolFlags.Optional)
  if (marked || admitsUndefined(type)) field.optional = true
  if (!declaration) return field

  field.at = reflector.at(declaration)
  const overridden = owner ? ancestry(reflector, owner).chain.slice(1).toReversed() : []
  const inherited = overridden.flatMap(({ members }) =>
    (members as readonly Node[]).filter(
      (each) => (each as { name?: { text?: string } }).name?.text === symbol.name,
    ),
  )
  const doc = mergeDocs([...inherited, declaration].map(readDoc))
  if (doc) field.doc = doc
  if (!owner || !isClass(owner)) return field

  field.owner = registerValue(reflector, owner)
  // `Partial<Dto>` holds only the keys that were sent.
  if (marked && !isInstance) return field
  const initial = owner.getSourceFile().isDeclarationFile
    ? 'probe'
    : readDefault(reflector, (declaration as { initializer?: Expression }).initializer)
  if (initial) field.default = initial
  return field
}

/** The type of a field or parameter, which must have been given one. */
export function readDeclaredType(reflector: Reflector, type: Type, declaration: Node | undefined): TypeNode {
  const hint = hintOf(declaration)
  const canDeclare =
    declaration &&
    [SyntaxKind.Parameter, SyntaxKind.PropertyDeclaration, SyntaxKind.PropertySignature].includes(
      declaration.kind,
    )
  if (canDeclare && !hint && type.flags & TypeFlags.Any && !type.isErrorType()) {
    return { kind: 'problem', problem: 'implicitAny', text: 'any' }
  }
  return readType(reflector, type, canDeclare ? hint : undefined)
}

/** A property of `Partial<Static<typeof Schema>>` and the like is still declared in the schema, and keeps its rules. */
function schemaProperty(
  reflector: Reflector,
  property: string,
  declaration: Node | undefined,
): TypeNode | undefined {
  if (!declaration || !is.isObjectLiteralExpression(declaration.parent)) return undefined
  const call = declaration.parent.parent
  if (!is.isCallExpression(call) || !is.isVariableDeclaration(call.parent)) return undefined
  if (!/\bObject$/.test(call.expression.getText())) return undefined
  const made = reflector.memo(schemaProperty, call, () =>
    reflector.checker.getTypeAtLocation(call).getSymbol(),
  )
  return isFromTypeBox(made)
    ? { kind: 'schema', value: registerValue(reflector, call.parent), property }
    : undefined
}
