import { type ChangeLog, mapBoth, type Site, type Versions } from './change-log.js'
import type { DescribedOperation } from './read-operations.js'

/** A new name alone changes nothing on the wire. But a name that has moved, as in `/{to}/{from}`, takes its meaning along. */
export function comparePlaceholders(
  log: ChangeLog,
  site: Site,
  operations: Versions<DescribedOperation>,
): void {
  const { before, after } = mapBoth(operations, ({ placeholders }) => placeholders)
  for (const [index, name] of before.entries()) {
    const ownSite = { ...site, path: name }
    if (after[index] !== name && after.includes(name))
      log.add(
        ownSite,
        'breaks',
        `It has moved: the operation is now ${operations.after.name}.`,
        'moved',
        after.indexOf(name),
      )

    const takesRest = mapBoth(operations, (operation) =>
      isWildcard(operation, operation.placeholders[index]!),
    )
    if (takesRest.before && !takesRest.after)
      log.add(ownSite, 'breaks', 'It no longer takes the rest of the path.', 'lost wildcard')
    if (!takesRest.before && takesRest.after)
      log.add(ownSite, 'safe', 'It now takes the rest of the path.', 'new wildcard')
  }
}

/** An action's `{path*}` is marked. A plain route's is named `*`. */
export function isWildcard({ parameters }: DescribedOperation, placeholder: string): boolean {
  if (placeholder === '*') return true
  return parameters.some(
    (each) => each.in === 'path' && each.name === placeholder && each.written['x-wildcard'] === true,
  )
}
