import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { bindingsOf } from '../written/underlying-types.js'
import type { CompileError } from './compile-error.js'
import { errorsAt } from './errors-at.js'
import { typeSourcesOf } from './type-sources.js'

/**
 * The errors in all the code that these nodes get their types from, the nearest first. With a `controller`, a type
 * parameter of one of its base classes leads on to the argument that it is given.
 */
export function errorsBehind(reflector: Reflector, start: Node[], controller?: Node): CompileError[] {
  // What is known to lead to no error is not walked again, so the cost is linear for a sound app.
  const sound = reflector.memo(errorsBehind, controller, () => new Set<Node>())
  const reached = new Set(start.filter((node) => !sound.has(node)))
  const errors = new Map<string, CompileError>()
  // A loop over a set also visits what is added on the way.
  for (const node of reached) {
    for (const error of errorsAt(reflector, node)) errors.set(`${error.at} ${error.message}`, error)
    const sources = [...typeSourcesOf(reflector, node), ...argumentFor(reflector, node, controller)]
    for (const source of sources) if (!sound.has(source)) reached.add(source)
  }
  if (errors.size === 0) for (const node of reached) sound.add(node)
  return [...errors.values()]
}

/** `User` for the `T` of `class Crud<T>`, if the controller `extends Crud<User>`. */
function argumentFor(reflector: Reflector, node: Node, controller: Node | undefined): Node[] {
  if (!controller || !is.isTypeParameterDeclaration(node) || !is.isClassDeclaration(node.parent)) return []
  const argument = bindingsOf(reflector, { node: controller }, node.parent)?.get(node.name.text)
  return argument ? [argument.node] : []
}
