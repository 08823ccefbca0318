import type { OpenApiTag } from '../../types/openapi.js'
import type { Endpoint } from './endpoints.js'
import { onlyOfOthers } from './only-of-others.js'

/** Each tag once, where it first comes, with the first description that it is given. */
export function describeTags(
  declared: readonly OpenApiTag[],
  shown: Endpoint[],
  ofOthers: Endpoint[],
): OpenApiTag[] | undefined {
  const leftOut = onlyOfOthers(shown, ofOthers, ({ tags }) => tags.map(({ name }) => name))
  const tags = [...declared.filter(({ name }) => !leftOut.has(name)), ...shown.flatMap((each) => each.tags)]
  const byName = new Map<string, OpenApiTag>()
  for (const tag of tags) {
    const earlier = byName.get(tag.name)
    byName.set(tag.name, { ...tag, ...earlier, description: earlier?.description || tag.description })
  }
  return byName.size > 0 ? [...byName.values()] : undefined
}
