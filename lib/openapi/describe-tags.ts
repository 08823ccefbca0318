import type { OpenApiTag } from '../../types/openapi.js'

/** Each tag once, where it first comes, with the first description that it is given. */
export function describeTags(tags: OpenApiTag[]): OpenApiTag[] | undefined {
  const byName = new Map<string, OpenApiTag>()
  for (const tag of tags) {
    const earlier = byName.get(tag.name)
    byName.set(tag.name, { ...tag, ...earlier, description: earlier?.description || tag.description })
  }
  return byName.size > 0 ? [...byName.values()] : undefined
}
