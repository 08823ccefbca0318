import { InvalidOption } from '../../diagnostics/errors.js'
import type { AppTypes } from '../../loading/app-types.js'
import type { Settings } from '../../options/settings.js'
import { hasFile } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'

const shapes = new WeakMap<Settings, Shape>()

/** Reads the type of the `errorFormat` class, once for the actions and plain routes of a registration. */
export async function readErrorClass(types: AppTypes, settings: Settings): Promise<void> {
  const { errorClass } = settings
  if (!errorClass) return
  const node = (await types.dtos([errorClass])).get(errorClass)!
  const { output } = await types.builders()
  await output.prepare([node])
  const shape = output.build(node, { at: 'errorFormat', member: errorClass.name })
  if (hasFile(shape))
    throw new InvalidOption('errorFormat', 'names a class with a File, which JSON cannot carry.')
  shapes.set(settings, shape)
}

/** The shape of every error body, where `errorFormat` is a class. */
export function errorClassShape(settings: Settings): Shape | undefined {
  return shapes.get(settings)
}
