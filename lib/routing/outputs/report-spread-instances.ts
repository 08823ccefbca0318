import type { Class } from '../../../types/class.js'
import { bypassedToJsonWarning } from '../../manifest/type-warnings.js'
import type { ActionEntry, ControllerEntry } from '../../manifest/manifest.js'
import type { ShapeBuilder } from '../../schema/build/shape-builder.js'

/** Warns of each action that copies an instance whose class was given a `toJSON` at run time, as some ORMs do. */
export async function reportSpreadInstances(
  { catalog, manifest, settings }: ShapeBuilder,
  actions: { entry: ControllerEntry; action: ActionEntry }[],
): Promise<void> {
  for (const { entry, action } of actions) {
    for (const spread of action.spreads ?? []) {
      const { name, awaits } = manifest.values[spread.class]!
      if (awaits) continue
      const loaded = await catalog.load(spread.class)
      const hasToJson = 'value' in loaded && 'toJSON' in (loaded.value as Class).prototype
      const place = `${action.at} ${entry.name}.${action.name}`
      if (hasToJson) settings.warn({ ...bypassedToJsonWarning(name, spread), place })
    }
  }
}
