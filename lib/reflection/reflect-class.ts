import type { ClassLikeDeclaration } from 'typescript/ast'
import type { ClassRole } from '../manifest/catalog.js'
import { type BaseLink, linkBases } from '../manifest/manifest-part.js'
import { readController } from './actions/read-controller.js'
import { ancestry, instanceType, isClass } from './checker/class-chain.js'
import type { Reflector } from './checker/reflector.js'
import { registerValue } from './checker/register-value.js'
import { withErrorsBehind } from './types/broken/with-compile-errors.js'
import { readType } from './types/read-type.js'
import { stabilizeAnonymousIds } from './types/stabilize-anonymous-ids.js'

/**
 * Adds a class to the manifest as a controller or as a DTO, and gives its value id. A generic class and an abstract
 * controller are only registered: their members are read through their subclasses.
 */
export function reflectClass(reflector: Reflector, node: ClassLikeDeclaration, role: ClassRole): string {
  const { controllers, dtos, values } = reflector.manifest
  reflector.search.focusOn(node.getSourceFile())
  // Which of two anonymous types that contain each other gets an id depends on which is met first. That must not
  // depend on an earlier class, which a restart may skip.
  reflector.finishedTypes.clear()
  const id = registerValue(reflector, node)
  const { abstract, generic } = values[id]!
  if (role === 'controller') {
    if (!abstract && !generic) controllers[id] ??= readController(reflector, node)
  } else {
    if (!generic)
      dtos[id] ??= withErrorsBehind(reflector, readType(reflector, instanceType(reflector, node)), [node])
    linkBases(reflector.manifest, baseLinksOf(reflector, node))
  }
  stabilizeAnonymousIds(reflector)
  return id
}

/** A subclass for each base class that is not exported, so that start-up finds the base as its prototype. */
export function baseLinksOf(reflector: Reflector, node: ClassLikeDeclaration): BaseLink[] {
  const { chain, hasUnlistedBase } = ancestry(reflector, node)
  if (hasUnlistedBase) return []
  const ids = [node, ...chain.slice(1).filter(isClass)].map((each) => registerValue(reflector, each))
  const links = ids.slice(1).map((base, index): BaseLink => [base, ids[index]!])
  return links.filter(([base]) => !reflector.manifest.values[base]!.export)
}
