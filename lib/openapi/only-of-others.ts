import type { Endpoint } from './endpoints.js'

/**
 * The names, such as those of tags, that other audiences' endpoints use and that no shown one does.
 * A name that nothing uses is not among them, so it stays in every document.
 */
export function onlyOfOthers(
  shown: Endpoint[],
  ofOthers: Endpoint[],
  namesOf: (endpoint: Endpoint) => string[],
): Set<string> {
  const names = new Set(ofOthers.flatMap(namesOf))
  if (names.size > 0) for (const name of shown.flatMap(namesOf)) names.delete(name)
  return names
}
