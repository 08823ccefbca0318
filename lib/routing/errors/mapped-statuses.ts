import type { Catalog } from '../../manifest/catalog.js'
import type { ThrownNode } from '../../manifest/error-answer.js'
import type { Settings } from '../../options/settings.js'

/**
 * What the `errors` option says of the classes that a manifest knows, by their key in `ThrownNode.classes`.
 * A class that can be imported is compared itself. For any other, its name has to do.
 */
export async function mappedStatuses(
  thrown: ThrownNode[],
  catalog: Catalog,
  { errors }: Settings,
): Promise<Map<string, number>> {
  if (errors.length === 0) return new Map()
  const { values } = catalog.manifest
  const keys = [...new Set(thrown.flatMap(({ classes }) => classes))]
  const running = await Promise.all(
    keys.map(async (key) => {
      const loaded = Object.hasOwn(values, key) ? await catalog.load(key) : undefined
      return loaded && 'value' in loaded ? loaded.value : undefined
    }),
  )
  const unmatched = errors.filter(([Class]) => !running.includes(Class))
  return new Map(
    keys.flatMap((key, index): [string, number][] => {
      const name = Object.hasOwn(values, key) ? values[key]!.name : key
      const entry = running[index]
        ? errors.findLast(([Class]) => Class === running[index])
        : unmatched.findLast(([Class]) => Class.name === name)
      return entry ? [[key, entry[1]]] : []
    }),
  )
}
