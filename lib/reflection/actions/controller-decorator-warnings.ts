import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import type { Warning } from '../../diagnostics/warnings.js'
import { ancestry, isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { declaredName } from '../checker/register-value.js'
import { unknownDecoratorWarnings } from '../decorators/decorator-warnings.js'
import { withOverridden } from '../types/written/declared-rules.js'
import type { ActionMember } from './action-members.js'

/** Warnings for other packages' decorators on a controller or an action. NestJS's `@UseGuards` guards nothing here. */
export function controllerDecoratorWarnings(
  reflector: Reflector,
  controller: ClassLikeDeclaration,
  members: ActionMember[],
): Warning[] {
  const name = declaredName(controller)
  const warningsOn = (nodes: Node[], subject: string): Warning[] =>
    nodes
      .flatMap((node) => unknownDecoratorWarnings(reflector, node))
      .map(({ at, ...warning }) => ({ ...warning, place: `${at} ${subject}` }))

  const ofActions = members.flatMap(({ symbol, declaration, action }) => {
    const nodes = new Set([...withOverridden(reflector, declaration), action, ...action.parameters])
    return warningsOn([...nodes], `${name}.${symbol.name}`)
  })
  return [...warningsOn(ancestry(reflector, controller).chain.filter(isClass), name), ...ofActions]
}
