import type { Node } from 'typescript/ast'
import { ElementFlags, type TupleTypeReference, type Type, TypeFlags } from 'typescript/sync'
import type { Doc, Problem, TypeNode } from '../../manifest/type-node.js'
import { mergeDocs, readDoc } from '../checker/docblock.js'
import { isBuiltIn, isIntBrand } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { nameDeclaration, nameType, type TypeName } from './name-type.js'
import { readObject } from './read-object.js'
import { readScalar } from './read-scalar.js'
import { readUnion } from './read-union.js'
import { elementHint, follow, type FollowedHint, type Hint, itemHint } from './type-hint.js'

/** How often one generic may contain itself with ever new arguments before we call it endless. */
const maxExpansions = 8

export function readType(reflector: Reflector, type: Type, written?: Hint): TypeNode {
  if (type.isErrorType()) return problem(reflector, 'unresolved', type, written)
  if (type.isTypeParameter() && type.isThisType) return readType(reflector, type.getConstraint()!)
  const hint = written && follow(reflector, written)
  if (hint?.schema) return readSchema(reflector, type, hint)

  const node = readScalar(type) ?? readBranded(type) ?? readComposite(reflector, type, hint)
  const named = node.kind === 'ref' ? reflector.manifest.types[node.id]?.name : undefined
  // A named type carries its own docblock; an alias that the checker dissolved lends its own here.
  const dissolved = hint?.aliases.filter((alias) => !named?.startsWith(alias.name.text)) ?? []
  return withDoc(node, mergeDocs(dissolved.toReversed().map(readDoc)))
}

export function problem(reflector: Reflector, kind: Problem, type: Type, hint?: Hint): TypeNode {
  return {
    kind: 'problem',
    problem: kind,
    text: hint?.node.getText() ?? reflector.checker.typeToString(type),
  }
}

function withDoc(node: TypeNode, doc: Doc | undefined): TypeNode {
  return doc ? { ...node, doc: mergeDocs([node.doc, doc]) } : node
}

function readSchema(reflector: Reflector, type: Type, hint: FollowedHint): TypeNode {
  const node: TypeNode = { kind: 'schema', value: registerValue(reflector, hint.schema!) }
  const alias = hint.aliases.findLast(({ typeParameters }) => !typeParameters)
  if (!alias || readScalar(type)) return node
  return define(reflector, nameDeclaration(reflector, alias, [])!, () => node)
}

/** `int`, and an app's own branded primitives. */
function readBranded(type: Type): TypeNode | undefined {
  if (!type.isIntersectionType()) return undefined
  const parts = type.getTypes()
  const primitive = parts.map((part) => readScalar(part)).find((node) => node && node.kind !== 'problem')
  if (primitive?.kind !== 'number') return primitive
  return parts.some((part) => part.isObjectType() && isIntBrand(part)) ? { kind: 'integer' } : primitive
}

function define(
  reflector: Reflector,
  { id, name, file, declaration }: TypeName,
  read: () => TypeNode,
): TypeNode {
  if (!reflector.manifest.types[id]) {
    const entry = (reflector.manifest.types[id] = { name, file, type: { kind: 'never' } as TypeNode })
    entry.type = withDoc(read(), declaration && readDoc(declaration))
  }
  return { kind: 'ref', id }
}

function readComposite(reflector: Reflector, type: Type, hint: Hint | undefined): TypeNode {
  const known = reflector.nodes.get(type.id)
  if (known) return known
  const reopened = reflector.open.get(type.id)
  if (reopened) return { kind: 'ref', id: (reopened.id ??= reserveAnonymous(reflector)) }

  const symbol = type.getAliasSymbol() ?? type.getSymbol()
  const generic = isBuiltIn(symbol) ? undefined : symbol?.id
  const depth = [...reflector.open.values()].filter((each) => generic && each.symbol === generic).length
  if (depth > maxExpansions) return problem(reflector, 'noJsonForm', type)

  const name = nameType(reflector, type)
  const state = { symbol: generic, id: name?.id }
  reflector.open.set(type.id, state)
  let node: TypeNode
  if (name) {
    const written = (name.declaration as { type?: Node } | undefined)?.type
    const own = written ? follow(reflector, { node: written }) : undefined
    node = define(reflector, name, () =>
      own?.schema
        ? { kind: 'schema', value: registerValue(reflector, own.schema) }
        : readStructure(reflector, type, hint ?? own),
    )
  } else {
    node = readStructure(reflector, type, hint)
    if (state.id) {
      reflector.manifest.types[state.id]!.type = node
      node = { kind: 'ref', id: state.id }
    }
  }
  reflector.open.delete(type.id)
  // Other types are read anew each time, since the way they were written can add rules.
  if (state.id || (node.kind === 'object' && !node.rest)) reflector.nodes.set(type.id, node)
  return node
}

function reserveAnonymous(reflector: Reflector): string {
  const id = `#${Object.keys(reflector.manifest.types).length}`
  reflector.manifest.types[id] = { name: 'Recursive', file: '', type: { kind: 'never' } }
  return id
}

function readStructure(reflector: Reflector, type: Type, hint: Hint | undefined): TypeNode {
  if (type.isUnionType()) return readUnion(reflector, type, hint)
  if (type.isTupleType()) return readTuple(reflector, type, hint)
  const list = (type.isIntersectionType() ? type.getTypes() : [type]).find(isArray)
  if (list?.isTypeReference()) {
    const items = reflector.memo(isArray, list.id, () => reflector.checker.getTypeArguments(list)[0]!)
    return { kind: 'array', items: readElement(reflector, items, itemHint(hint)) }
  }
  if (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) return readObject(reflector, type, hint)
  return problem(reflector, 'noJsonForm', type)
}

function isArray(type: Type): boolean {
  const symbol = type.getSymbol()
  return (symbol?.name === 'Array' || symbol?.name === 'ReadonlyArray') && isBuiltIn(symbol)
}

function readElement(reflector: Reflector, type: Type, hint: Hint | undefined): TypeNode {
  return type.flags & TypeFlags.Undefined ? { kind: 'never' } : readType(reflector, type, hint)
}

function readTuple(reflector: Reflector, type: TupleTypeReference, hint: Hint | undefined): TypeNode {
  const { elementFlags, fixedLength } = type.getTarget()
  // JSON Schema cannot place an element after a rest element.
  if (elementFlags.length > fixedLength + 1) return problem(reflector, 'noJsonForm', type)
  const elements = reflector.checker
    .getTypeArguments(type)
    .slice(0, elementFlags.length)
    .map((element, index) =>
      readElement(reflector, element, index < fixedLength ? elementHint(hint, index) : undefined),
    )
  const required = elementFlags.filter((flags) => flags & ElementFlags.Required).length
  const rest = elements[fixedLength]
  return { kind: 'tuple', items: elements.slice(0, fixedLength), required, ...(rest && { rest }) }
}
