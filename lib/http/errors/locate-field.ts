import type { IssuePath } from '../../codec/input/issues.js'

const deepest = 3

function holdsFields(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

/** Where the field of a model is in a body, such as `user.email`. The root, unless just one place has its name. */
export function locateField(body: unknown, field: unknown): IssuePath {
  if (typeof field !== 'string' || !holdsFields(body)) return []
  let level = [{ path: [] as IssuePath, value: body }]
  for (let depth = 0; depth < deepest; depth++) {
    const holders = level.filter(({ value }) => Object.hasOwn(value, field) && value[field] !== undefined)
    if (holders.length > 0) return holders.length === 1 ? [...holders[0]!.path, field] : []
    level = level.flatMap(({ path, value }) =>
      Object.entries(value).flatMap(([key, part]) =>
        holdsFields(part) ? [{ path: [...path, key], value: part }] : [],
      ),
    )
  }
  return []
}
