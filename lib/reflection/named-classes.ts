import type {
  CallExpression,
  ClassLikeDeclaration,
  Expression,
  Identifier,
  Node,
  SourceFile,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type } from 'typescript/sync'
import { isClass } from './checker/class-chain.js'
import type { Reflector } from './checker/reflector.js'
import { findAll, nameOf, unwrap } from './checker/syntax.js'
import { resolveName } from './names/resolve-name.js'

/** The option or the function through which a class reaches the plugin. */
export type ClassUse =
  'controllers' | 'dtos' | 'models' | 'schemaOf' | 'ApiResponse' | 'errorFormat' | 'webhooks' | 'webhookBody'

/** An expression that hands classes to the plugin, such as the list in `controllers: [UsersController]`. */
export interface ClassMention {
  use: ClassUse
  expression: Node
}

const classOptions: ClassUse[] = ['controllers', 'dtos', 'models', 'errorFormat', 'webhooks']

/** Each place where a file may hand classes to the plugin. Names alone decide, so some may be something else. */
export function mentionsIn(source: SourceFile): ClassMention[] {
  if (!/errorFormat|controllers|dtos|models|schemaOf|ApiResponse|webhook/.test(source.text)) return []
  const isMention = (node: Node): node is Node => mentionAt(node) !== undefined
  return findAll(source, isMention).map((node) => mentionAt(node)!)
}

function mentionAt(node: Node): ClassMention | undefined {
  if (is.isCallExpression(node)) return mentionInCall(node)
  if (!is.isPropertyAssignment(node) && !is.isShorthandPropertyAssignment(node)) return undefined
  const use = classOptions.find((option) => option === nameOf(node))
  if (!use) return undefined
  return { use, expression: is.isPropertyAssignment(node) ? node.initializer : node.name }
}

/** The `User` of `app.schemaOf(User)` and of `@ApiResponse(200, User)`, and the class of `app.webhookBody(…)`. */
function mentionInCall(call: CallExpression): ClassMention | undefined {
  const callee = is.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression
  const name = (callee as { text?: string }).text
  const [first, second] = call.arguments
  if ((name === 'schemaOf' || name === 'webhookBody') && first) return { use: name, expression: first }
  if (name === 'ApiResponse' && second) return { use: name, expression: second }
  return undefined
}

/**
 * The names of the classes in each `scalars` option of a file: `['Money']` for `scalars: [[Money, parse]]`.
 * An option whose list is not written out in place gives undefined.
 */
export function scalarsIn(reflector: Reflector, source: SourceFile): (string[] | undefined)[] {
  if (!source.text.includes('scalars')) return []
  return findAll(source, isScalarsOption).map((option) => scalarNames(reflector, option))
}

function isScalarsOption(node: Node): node is Node {
  const isProperty = is.isPropertyAssignment(node) || is.isShorthandPropertyAssignment(node)
  return isProperty && nameOf(node) === 'scalars'
}

function scalarNames(reflector: Reflector, option: Node): string[] | undefined {
  if (!is.isPropertyAssignment(option)) return undefined
  const list = unwrap(option.initializer)
  if (!is.isArrayLiteralExpression(list)) return undefined
  const names = list.elements.map((pair) => {
    if (!is.isArrayLiteralExpression(pair)) return undefined
    const [valueClass] = pair.elements
    return valueClass && reflector.checker.getTypeAtLocation(valueClass).getSymbol()?.name
  })
  return names.every((name) => name !== undefined) ? names : undefined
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
  // If `A` and `B` have the same members, the type of `[A, B]` names only one, so each element is asked too.
  const parts = partsOf(reflector, expression).flatMap((part) => classesNamedBy(reflector, part, seen))
  return [...found, ...parts]
}

/** The expressions that an expression takes its value from. */
function partsOf(reflector: Reflector, node: Node): readonly Node[] {
  if (is.isArrayLiteralExpression(node)) return node.elements
  if (is.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse]
  if (is.isSpreadElement(node)) return [node.expression]
  if (is.isIdentifier(node)) return valuesOfVariable(reflector, node)
  return [unwrap(node as Expression)]
}

/** The initializer of the variable that a name refers to, or the `list` of `for (const name of list)`. */
function valuesOfVariable(reflector: Reflector, node: Identifier): Node[] {
  const declaration = resolveName(reflector, node)?.valueDeclaration?.resolve()
  if (!declaration || !is.isVariableDeclaration(declaration)) return []
  if (declaration.initializer) return [declaration.initializer]
  const statement = declaration.parent.parent
  return is.isForOfStatement(statement) ? [statement.expression] : []
}

/** `User` for `typeof User`, and for a union, an array or a tuple that holds it. */
function classesOfType(reflector: Reflector, type: Type): ClassLikeDeclaration[] {
  if (type.isUnionType()) return type.getTypes().flatMap((member) => classesOfType(reflector, member))
  const symbol = type.getSymbol()
  if (symbol && symbol.flags & SymbolFlags.Class) {
    const declaration = symbol.valueDeclaration?.resolve()
    if (!declaration || !isClass(declaration)) return []
    // An instance has the class's symbol too, but only the class has a `prototype`.
    return type.getProperty('prototype') ? [declaration] : []
  }
  const isArray = symbol?.name === 'Array' || symbol?.name === 'ReadonlyArray'
  const isList = isArray || type.isTupleType()
  if (!isList || !type.isTypeReference()) return []
  return reflector.checker.getTypeArguments(type).flatMap((item) => classesOfType(reflector, item))
}
