import type { Class } from '../../types/class.js'
import { InvalidWebhook } from '../diagnostics/errors.js'
import type { Catalog } from '../manifest/catalog.js'
import type { FieldNode } from '../manifest/type-node.js'
import { ActionAttributes } from '../routing/read-attributes.js'

const kinds = ['audience', 'ignore', 'security', 'tag', 'description'] as const

/**
 * A field may come from a class that is no running base of `events`, through a mixin such as `PickType` or a merged
 * interface. Its attributes then stay behind, and a staff webhook would be published to everybody.
 */
export async function checkMixedIn(
  catalog: Catalog,
  events: Class,
  { name, owner }: FieldNode,
  place: string,
): Promise<void> {
  const entry = owner && catalog.manifest.values[owner]
  if (!entry || !entry.decorated) return
  const loaded = await catalog.load(owner)
  if (!('value' in loaded))
    throw new InvalidWebhook(place, `the attributes of ${entry.name} cannot be read, since ${loaded.reason}`)

  const declaring = loaded.value as Class
  if (declaring === events || events.prototype instanceof declaring) return
  const attributes = new ActionAttributes(declaring, name)
  if (kinds.every((kind) => attributes.nearest(kind).length === 0)) return
  throw new InvalidWebhook(
    place,
    `${events.name} does not extend ${entry.name} itself, so the attributes of this webhook would be lost. Extend it, or declare the field again with its attributes.`,
  )
}
