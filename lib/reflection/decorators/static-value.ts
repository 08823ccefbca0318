import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction, nameOf, unwrap } from '../checker/syntax.js'
import { unionMembers } from '../checker/type-parts.js'
import { type FunctionWithBody, isFunctionWithBody, returnedBy } from '../names/function-syntax.js'
import { resolveName } from '../names/resolve-name.js'

// The options of another package's decorator are only in the source: nothing of ours sees them at run time.
// This file follows them through constants, spreads and the parameters of wrappers, without running any code.

/** An expression, with what the parameters of the functions around it have been given. */
export interface Code {
  kind: 'code'
  reflector: Reflector
  node: Node
  parameters: ReadonlyMap<Node, StaticValue>
}

export type StaticValue =
  | Code
  | { kind: 'literal'; value: unknown }
  /** What a rest parameter has been given. */
  | { kind: 'list'; items: StaticValue[] }
  | { kind: 'absent' }
  /** Only running the code would tell. */
  | { kind: 'computed' }

const absent: StaticValue = { kind: 'absent' }
const computed: StaticValue = { kind: 'computed' }

/** A constant may be defined by itself, as in `const a = b` with `const b = a`. */
const maxSteps = 50

export function codeOf(reflector: Reflector, node: Node, parameters: Code['parameters'] = new Map()): Code {
  return { kind: 'code', reflector, node, parameters }
}

/** A part of an expression, which sees the same parameters. */
export function partOf(code: Code, node: Node): Code {
  return { ...code, node }
}

/** An expression without its parentheses and casts. Compiled code writes `(0, orm.Column)` for `Column`. */
export function bare(node: Node): Node {
  const inner = unwrap(node as Expression)
  const isSequence = is.isBinaryExpression(inner) && inner.operatorToken.kind === SyntaxKind.CommaToken
  return isSequence ? bare(inner.right) : inner
}

/** Follows names and calls as far as they lead. */
export function simplify(start: StaticValue): StaticValue {
  let value = start
  for (let steps = 0; steps < maxSteps; steps++) {
    if (value.kind !== 'code') return value
    const code = partOf(value, bare(value.node))
    const next = stepFrom(code)
    if (!next) return code
    value = next
  }
  return computed
}

function stepFrom(code: Code): StaticValue | undefined {
  const { node } = code
  if (node.kind === SyntaxKind.TrueKeyword) return { kind: 'literal', value: true }
  if (node.kind === SyntaxKind.FalseKeyword) return { kind: 'literal', value: false }
  if (is.isStringLiteral(node)) return { kind: 'literal', value: node.text }
  if (is.isVoidExpression(node) || (is.isIdentifier(node) && node.text === 'undefined')) return absent
  if (is.isIdentifier(node)) return valueOfName(code)
  if (is.isPropertyAccessExpression(node)) {
    const object = simplify(partOf(code, node.expression))
    return isObjectLiteral(object) ? memberOf(object, node.name.text) : valueOfName(code)
  }
  if (!is.isCallExpression(node)) return undefined
  const callee = simplify(partOf(code, node.expression))
  if (callee.kind !== 'code' || !isFunctionWithBody(callee.node)) return undefined
  return resultOf(callee, argumentsOf(code))
}

function valueOfName(code: Code): StaticValue | undefined {
  const symbol = resolveName(code.reflector, code.node)
  const handle = symbol?.valueDeclaration
  // The declaration files of packages show no values, and are large.
  if (!handle || /\.d\.[cm]?ts$/.test(handle.path)) return undefined
  const declaration = handle.resolve()!
  if (is.isParameterDeclaration(declaration)) return code.parameters.get(declaration)
  if (isFunctionWithBody(declaration)) return partOf(code, declaration)
  const { initializer } = declaration as { initializer?: Node }
  return initializer && !mayChange(declaration) ? partOf(code, initializer) : undefined
}

/** True for a `let`, and for `const options = {}` where its file has `options.select = false`. */
function mayChange(declaration: Node): boolean {
  if (is.isBindingElement(declaration)) return true
  if (!is.isVariableDeclaration(declaration)) return false
  if (/^let\b/.test(declaration.parent.getText())) return true
  const name = declaration.name.getText().replaceAll('$', '\\$&')
  const isAssignedTo = String.raw`(?<![\w$.])${name}(?:\.\w+|\[[^\]]*\])+\s*=(?![=>])`
  const isAssignedInto = String.raw`Object\.assign\(\s*${name}\s*,`
  return new RegExp(`${isAssignedTo}|${isAssignedInto}`).test(declaration.getSourceFile().text)
}

function isObjectLiteral(value: StaticValue): value is Code {
  return value.kind === 'code' && is.isObjectLiteralExpression(value.node)
}

/** What a function with one `return` gives for these arguments. */
function resultOf(callee: Code, args: StaticValue[]): StaticValue | undefined {
  const [returned, another] = returnedBy(callee.node)
  if (!returned || another) return undefined
  return partOf(calledWith(callee, args), returned)
}

/** A function whose parameters have been given these arguments. */
export function calledWith(callee: Code, args: StaticValue[]): Code {
  const parameters = new Map(callee.parameters)
  for (const [index, parameter] of (callee.node as FunctionWithBody).parameters.entries()) {
    const given: StaticValue = parameter.dotDotDotToken
      ? { kind: 'list', items: args.slice(index) }
      : (args[index] ?? absent)
    const takesDefault = given.kind === 'absent' && parameter.initializer
    parameters.set(parameter, takesDefault ? partOf(callee, parameter.initializer!) : given)
  }
  return { ...callee, parameters }
}

export function argumentsOf(call: Code): StaticValue[] {
  const { arguments: args = [] } = call.node as { arguments?: readonly Node[] }
  return expandSpreads(call, args)
}

/** The items of a list. Nothing, if the value is no list or cannot be read. */
export function itemsOf(value: StaticValue): StaticValue[] | undefined {
  const list = simplify(value)
  if (list.kind === 'list') return list.items
  if (list.kind !== 'code' || !is.isArrayLiteralExpression(list.node)) return undefined
  return expandSpreads(list, list.node.elements)
}

function expandSpreads(code: Code, nodes: readonly Node[]): StaticValue[] {
  return nodes.flatMap((node): StaticValue[] => {
    if (!is.isSpreadElement(node)) return [partOf(code, node)]
    return itemsOf(partOf(code, node.expression)) ?? [computed]
  })
}

/** The member of an object. A function counts as what it returns, as in `@DefaultScope(() => ({ … }))`. */
export function memberOfResult(value: StaticValue, name: string): StaticValue {
  const simple = simplify(value)
  const isCallback = simple.kind === 'code' && isFunction(simple.node)
  return memberOf(isCallback ? (resultOf(simple, []) ?? computed) : simple, name)
}

/** The member of an object. It is absent from any other value, such as the `'text'` of `@Column('text')`. */
export function memberOf(value: StaticValue, name: string): StaticValue {
  const object = simplify(value)
  if (object.kind === 'computed') return computed
  if (object.kind !== 'code' || isFunction(object.node)) return absent
  if (!is.isObjectLiteralExpression(object.node)) return memberByType(object, name)
  // The last member of that name wins.
  for (const property of object.node.properties.toReversed()) {
    const member = memberFrom(object, property, name)
    if (member.kind !== 'absent') return member
  }
  return absent
}

function memberFrom(object: Code, property: Node, name: string): StaticValue {
  if (is.isSpreadAssignment(property)) return memberOf(partOf(object, property.expression), name)
  const key = (property as Node & { name: Node }).name
  const keyText = is.isComputedPropertyName(key)
    ? literalOf(partOf(object, key.expression))
    : nameOf(property)
  if (keyText === undefined) return computed
  if (keyText !== name) return absent
  if (is.isPropertyAssignment(property)) return simplify(partOf(object, property.initializer))
  return simplify(partOf(object, is.isShorthandPropertyAssignment(property) ? key : property))
}

/** The type may still tell that an object has no such member, or that it is `false`. */
function memberByType({ reflector, node }: Code, name: string): StaticValue {
  const types = unionMembers(reflector.typeAt(node))
  const mayHaveAnyKey = (type: Type): boolean =>
    Boolean(
      type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive | TypeFlags.TypeParameter),
    ) ||
    (type.isObjectType() && type.getStringIndexType() !== undefined)
  if (types.some(mayHaveAnyKey)) return computed
  // A class, such as the `String` of `@Column(String)`, has a `name` that is no option.
  const objects = types.filter((type) => type.getConstructSignatures().length === 0)
  const properties = objects.flatMap((type) => type.getProperty(name) ?? [])
  if (properties.length === 0) return absent
  const type = reflector.checker.getTypeOfSymbol(properties[0]!)
  return types.length === 1 && type.isLiteralType() ? { kind: 'literal', value: type.value } : computed
}

/** A value that is a text, a number or a boolean. A package's constant, such as `DataTypes.DECIMAL(9, 2)`, gives its name. */
export function literalOf(value: StaticValue): unknown {
  const simple = simplify(value)
  if (simple.kind === 'literal') return simple.value
  if (simple.kind !== 'code') return undefined
  const { reflector, node } = simple
  const type = reflector.typeAt(node)
  if (type.isLiteralType()) return type.value
  const name = is.isCallExpression(node) || is.isNewExpression(node) ? node.expression : node
  const isPackageConstant = is.isPropertyAccessExpression(name) && isFromPackage(resolveName(reflector, name))
  return isPackageConstant ? name.name.text : undefined
}
