import type { Class } from '../../../types/class.js'
import type { ControllerEntry, Manifest } from '../../manifest/manifest.js'
import type { MarkedClassNode } from '../../manifest/type-node.js'
import type { ShapeBuilder } from '../build/shape-builder.js'
import { type MarkedClass, WriteOnlyMarks } from './write-only-marks.js'

/** Joins the marked classes that the manifest lists for these controllers with the running classes. */
export async function loadMarks(
  builder: ShapeBuilder,
  controllers: ControllerEntry[],
): Promise<WriteOnlyMarks> {
  const listed = controllers.flatMap(({ markedClasses = [] }) => markedClasses)
  // If one controller imports a class, its file may be run.
  const importedLast = listed.toSorted((a, b) => Number(!a.knownBy) - Number(!b.knownBy))
  const distinct = new Map(importedLast.map((node) => [node.class, node]))
  return new WriteOnlyMarks(await Promise.all([...distinct.values()].map((node) => loadClass(builder, node))))
}

/**
 * The app may never load the file of such a class, and importing it would run its code. So a class that no type
 * needs is known by its name. It is only imported if that name is not enough, and if a controller imports it too.
 */
async function loadClass(builder: ShapeBuilder, node: MarkedClassNode): Promise<MarkedClass> {
  const { catalog, manifest } = builder
  const { class: id, knownBy, ...marks } = node
  const { name, awaits } = manifest.values[id]!
  const isNameEnough = hasUniqueName(manifest, id)
  let running = builder.valueIfLoaded<Class>(id)
  const needsImport = !isNameEnough && !awaits && !knownBy
  if (!running && (needsImport || catalog.holdsValues)) {
    const loaded = await catalog.load(id)
    if ('value' in loaded) running = loaded.value as Class
  }
  if (isNameEnough) return { ...marks, running, name }
  return running ? { ...marks, running } : { ...marks, name, required: knownBy }
}

function hasUniqueName({ values }: Manifest, id: string): boolean {
  const { name } = values[id]!
  if (name === 'default') return false
  return Object.values(values).filter((entry) => entry.name === name).length === 1
}
