import type { Warn } from '../diagnostics/warnings.js'
import { conventionFor } from './conventions.js'
import type { Operation } from './operation.js'
import { ActionAttributes } from './read-attributes.js'
import { descriptionOf } from './read-details.js'

const isUrlSafe = (id: string): boolean => /^[\w.~:/-]+$/.test(id)

/** An `@operationId` tag that cannot be used gives way to the conventional id, with a warning. */
export function replaceUnusableOperationIds(operations: Operation[], warn: Warn): void {
  // The id that one action falls back on may be what another's tag says.
  while (giveWay(operations, warn));
}

/** Says whether any id has changed. */
function giveWay(operations: Operation[], warn: Warn): boolean {
  let hasChanged = false
  const uses = new Map<string, number>()
  for (const { operationId } of operations) uses.set(operationId, (uses.get(operationId) ?? 0) + 1)
  for (const operation of operations) {
    const { operationId, controller, action, name, at } = operation
    const isShared = uses.get(operationId)! > 1
    if (!isShared && isUrlSafe(operationId)) continue
    const conventional = conventionFor(name.slice(0, -action.length - 1), action).operationId
    const attribute = descriptionOf(new ActionAttributes(controller, action))
    if (operationId === conventional || attribute.operationId) continue
    operation.operationId = conventional
    hasChanged = true
    warn({
      code: 'UNREAD_TAG',
      place: `${at} ${name}`,
      problem: `the tag @operationId "${operationId}" ${isShared ? "is another action's id too" : 'is no id'}, so the id is ${conventional}.`,
      fix: 'Give it one ASCII word that no other action has, such as @operationId findUsers.',
    })
  }
  return hasChanged
}
