import type { ClassLikeDeclaration, Expression, Node, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type } from 'typescript/sync'
import { isClass } from './checker/class-chain.js'
import { withoutAlias } from './checker/imports.js'
import type { Reflector } from './checker/reflector.js'
import { findAll, unwrap } from './checker/syntax.js'

export type ClassUse = 'controllers' | 'dtos' | 'models' | 'schemaOf' | 'ApiResponse' | 'errorFormat'

/** An expression through which the app hands classes to the plugin. */
export interface ClassMention {
  use: ClassUse
  expression: Node
}

export function mentionsIn(source: SourceFile): ClassMention[] {
  if (!/errorFormat|controllers|dtos|models|schemaOf|ApiResponse/.test(source.text)) return []
  return findAll(source, (node): node is Node => mentionAt(node) !== undefined).map((node) =>
    mentionAt(node)!,
  )
}

function mentionAt(node: Node): ClassMention | undefined {
  if (is.isPropertyAssignment(node) || is.isShorthandPropertyAssignment(node)) {
    const use = (node.name as { text?: string }).text
    if (use !== 'controllers' && use !== 'dtos' && use !== 'models' && use !== 'errorFormat') return undefined
    return { use, expression: is.isPropertyAssignment(node) ? node.initializer : node.name }
  }
  if (!is.isCallExpression(node)) return undefined
  const callee = is.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression
  const use = (callee as { text?: string }).text
  if (use !== 'schemaOf' && use !== 'ApiResponse') return undefined
  const expression = node.arguments[use === 'schemaOf' ? 0 : 1]
  return expression && { use, expression }
}

/** The names of the classes in a file's `scalars` options. There are none for a list that is made elsewhere. */
export function scalarsIn(reflector: Reflector, source: SourceFile): (string[] | undefined)[] {
  if (!source.text.includes('scalars')) return []
  const isOption = (node: Node): node is Node =>
    (is.isPropertyAssignment(node) || is.isShorthandPropertyAssignment(node)) &&
    (node.name as { text?: string }).text === 'scalars'
  return findAll(source, isOption).map((option) => {
    const list = is.isPropertyAssignment(option) ? unwrap(option.initializer) : undefined
    if (!list || !is.isArrayLiteralExpression(list)) return undefined
    const names = list.elements.map((pair) => {
      const first = is.isArrayLiteralExpression(pair) ? pair.elements[0] : undefined
      return first && reflector.checker.getTypeAtLocation(first).getSymbol()?.name
    })
    return names.includes(undefined) ? undefined : (names as string[])
  })
}

/** The classes that an expression may hold, alone or in a list. */
export function classesNamedBy(
  reflector: Reflector,
  expression: Node,
  seen = new Set<Node>(),
): ClassLikeDeclaration[] {
  if (seen.has(expression)) return []
  seen.add(expression)
  const found = classesOfType(reflector, reflector.checker.getTypeAtLocation(expression))
  // The type of a list absorbs a class into a similar one, so its elements are asked one by one.
  const parts = partsOf(reflector, expression).flatMap((part) => classesNamedBy(reflector, part, seen))
  return [...found, ...parts]
}

function partsOf(reflector: Reflector, node: Node): readonly Node[] {
  if (is.isArrayLiteralExpression(node)) return node.elements
  if (is.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse]
  if (is.isSpreadElement(node)) return [node.expression]
  if (!is.isIdentifier(node)) return [unwrap(node as Expression)]
  const { checker } = reflector
  const symbol = is.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node)
  const target = symbol && withoutAlias(reflector, symbol)
  const declaration = target?.valueDeclaration?.resolve()
  if (!declaration || !is.isVariableDeclaration(declaration)) return []
  const loop = declaration.parent.parent
  return [declaration.initializer ?? (is.isForOfStatement(loop) ? loop.expression : [])].flat()
}

function classesOfType(reflector: Reflector, type: Type): ClassLikeDeclaration[] {
  if (type.isUnionType()) return type.getTypes().flatMap((member) => classesOfType(reflector, member))
  const symbol = type.getSymbol()
  if (symbol && symbol.flags & SymbolFlags.Class) {
    const declaration = symbol.valueDeclaration?.resolve()
    return declaration && isClass(declaration) && type.getProperty('prototype') ? [declaration] : []
  }
  const isList = type.isTupleType() || /^(?:Readonly)?Array$/.test(symbol?.name ?? '')
  if (!isList || !type.isTypeReference()) return []
  return reflector.checker.getTypeArguments(type).flatMap((item) => classesOfType(reflector, item))
}
