import type { ClassLikeDeclaration } from 'typescript/ast'
import type { ClassRole } from '../manifest/catalog.js'
import { readController } from './actions/read-controller.js'
import { ancestry, instanceType, isClass } from './checker/class-chain.js'
import type { Reflector } from './checker/reflector.js'
import { registerValue } from './checker/register-value.js'
import { readType } from './types/read-type.js'
import { stabilizeAnonymousIds } from './types/stabilize-anonymous-ids.js'

/**
 * Adds a class to the manifest as a controller or as a DTO, and gives its value id. A generic class and an abstract
 * controller are only registered: their members are read through their subclasses.
 */
export function reflectClass(reflector: Reflector, node: ClassLikeDeclaration, role: ClassRole): string {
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

/** Notes a subclass of each base class that is not exported, so that start-up finds the base as its prototype. */
function linkBases(reflector: Reflector, node: ClassLikeDeclaration): void {
  const { chain, hasUnlistedBase } = ancestry(reflector, node)
  if (hasUnlistedBase) return
  let subclass = node
  for (const base of chain.slice(1).filter(isClass)) {
    const entry = reflector.manifest.values[registerValue(reflector, base)]!
    if (!entry.export) entry.baseOf ??= registerValue(reflector, subclass)
    subclass = base
  }
}
