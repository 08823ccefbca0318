import { UnreachableValue } from '../diagnostics/errors.js'
import { notExported } from '../loading/load-value.js'
import type { Manifest } from '../manifest/manifest.js'
import { unreadableTypeError } from '../manifest/unreadable-type-error.js'
import type { ProjectScan } from '../reflection/scan-project.js'
import { typeUses } from './type-uses.js'

/** The messages with which start-up would refuse the types of the classes that the app surely uses. */
export function findErrors(manifest: Manifest, scan: ProjectScan): string[] {
  const messages = new Set<string>()
  const unreachable = new Set<string>()
  for (const { node, direction, at, member, isLenient } of typeUses(manifest, scan)) {
    if (isLenient || node.lenient) continue
    const id = node.kind === 'object' && direction === 'input' && !scan.isIndirect ? node.class : undefined
    const entry = id && !scan.uses.has(id) && !unreachable.has(id) ? manifest.values[id] : undefined
    if (entry && !entry.export && !entry.baseOf) {
      unreachable.add(id!)
      messages.add(new UnreachableValue(at, entry.name, notExported(entry).reason).message)
    }
    if (node.kind !== 'problem') continue
    messages.add(unreadableTypeError(node, `${node.at ?? at} ${member}`).message)
  }
  return [...messages]
}
