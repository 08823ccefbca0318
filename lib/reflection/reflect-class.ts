import type { ClassLikeDeclaration } from 'typescript/ast'
import { readController } from './actions/read-controller.js'
import { ancestry, instanceType, isClass } from './checker/class-chain.js'
import type { Reflector } from './checker/reflector.js'
import { registerValue } from './checker/register-value.js'
import { readType } from './types/read-type.js'
import { stabilizeAnonymousIds } from './types/stabilize-anonymous-ids.js'

/** Adds a class to the manifest in one role, as far as it can play it, and gives its value id. */
export function reflectClass(
  reflector: Reflector,
  node: ClassLikeDeclaration,
  role: 'controller' | 'dto',
): string {
  const { controllers, dtos, values } = reflector.manifest
  const id = registerValue(reflector, node)
  const { abstract, generic } = values[id]!
  if (role === 'controller') {
    if (!abstract && !generic) controllers[id] ??= readController(reflector, node)
  } else {
    if (!generic) dtos[id] ??= readType(reflector, instanceType(reflector, node))
    linkBases(reflector, node)
  }
  stabilizeAnonymousIds(reflector)
  return id
}

/** A base class that nothing exports is reached through the class that the app handed over. */
function linkBases(reflector: Reflector, node: ClassLikeDeclaration): void {
  const { chain, opaque } = ancestry(reflector, node)
  if (opaque) return
  chain.filter(isClass).reduce((heir, base) => {
    const entry = reflector.manifest.values[registerValue(reflector, base)]!
    if (!entry.export) entry.baseOf ??= registerValue(reflector, heir)
    return base
  })
}
