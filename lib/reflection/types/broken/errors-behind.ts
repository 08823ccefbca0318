import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { isBuiltInNamed } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { isKeyOf, typeArgumentNodes } from '../../checker/syntax.js'
import { unionMembers } from '../../checker/type-parts.js'
import { referencedSymbol } from '../written/reference.js'
import { bindingsOf } from '../written/underlying-types.js'
import type { CompileError } from './compile-error.js'
import { errorsAt } from './errors-at.js'
import { typeSourcesOf } from './type-sources.js'

/**
 * The errors in all the code that these nodes get their types from, the nearest first. With a `controller`, a type
 * parameter of one of its base classes leads on to the argument that it is given.
 */
export function errorsBehind(reflector: Reflector, start: Node[], controller?: Node): CompileError[] {
  const { errors, reached } = walk(reflector, start, controller)
  if (errors.length === 0) return []
  // If an error has taken a key out of `Secrets`, then `Omit<User, Secrets>` has that field again.
  const keys = reached.flatMap((node) => keysToDrop(reflector, node))
  const ofKeys = new Set(walk(reflector, keys, controller).errors.map(textOf))
  return errors.map((error) => (ofKeys.has(textOf(error)) ? { ...error, effect: 'keys' } : error))
}

function walk(
  reflector: Reflector,
  start: Node[],
  controller: Node | undefined,
): { errors: CompileError[]; reached: Node[] } {
  // What is known to lead to no error is not walked again, so the cost is linear for a sound app.
  const sound = reflector.memo(errorsBehind, controller, () => new Set<Node>())
  const reached = new Set(start.filter((node) => !sound.has(node)))
  const errors = new Map<string, CompileError>()
  // A loop over a set also visits what is added on the way.
  for (const node of reached) {
    for (const error of errorsAt(reflector, node)) errors.set(textOf(error), error)
    const sources = [...typeSourcesOf(reflector, node), ...argumentFor(reflector, node, controller)]
    for (const source of sources) if (!sound.has(source)) reached.add(source)
  }
  if (errors.size === 0) for (const node of reached) sound.add(node)
  return { errors: [...errors.values()], reached: [...reached] }
}

function textOf({ at, message }: CompileError): string {
  return `${at} ${message}`
}

/** The later arguments of a generic that are keys, and that it may take away. Those of `Pick` and `Record` are added. */
function keysToDrop(reflector: Reflector, node: Node): Node[] {
  // `keyof any` is every key.
  if (isKeyOf(node)) return reflector.typeAt(node.type).flags & TypeFlags.Any ? [node.type] : []
  const later = typeArgumentNodes(node).slice(1)
  if (later.length === 0 || isBuiltInNamed(referencedSymbol(reflector, node), 'Pick', 'Record')) return []
  const mayBeKey = ({ flags }: Type): boolean => Boolean(flags & (TypeFlags.StringLiteral | TypeFlags.Never))
  return later.filter((argument) => unionMembers(reflector.typeAt(argument)).every(mayBeKey))
}

/** `User` for the `T` of `class Crud<T>`, if the controller `extends Crud<User>`. */
function argumentFor(reflector: Reflector, node: Node, controller: Node | undefined): Node[] {
  if (!controller || !is.isTypeParameterDeclaration(node) || !is.isClassDeclaration(node.parent)) return []
  const argument = bindingsOf(reflector, { node: controller }, node.parent)?.get(node.name.text)
  return argument ? [argument.node] : []
}
