interface ZodLike {
  _zod?: { def: Record<string, unknown> }
  safeParseAsync(value: unknown): Promise<{ data?: unknown; error?: { issues: ZodIssue[] } }>
}

interface ZodIssue {
  message: string
  path: PropertyKey[]
}

/** Functions of a definition that are never awaited. Reading `defaultValue` would run the app's function. */
const neverAwaited = new Set(['error', 'when', 'defaultValue', 'catchValue', 'tx'])

function mayWait(part: unknown, seen: Set<unknown>): boolean {
  if (typeof part === 'function') return true
  if (typeof part !== 'object' || part === null || seen.has(part)) return false
  seen.add(part)
  const def = (part as ZodLike)._zod?.def
  if (!def) return Object.values(part).some((each) => mayWait(each, seen))
  if (def.check === 'custom' || def.type === 'promise') return true
  return Object.keys(def).some((key) => !neverAwaited.has(key) && mayWait(def[key], seen))
}

const waiting = new WeakMap<object, boolean>()

/**
 * Zod's `~standard.validate` first tries without waiting, and abandons the promise of an async `refine`. That runs it
 * twice, and its rejection ends the process. Other schemas keep the first way, which is faster.
 */
export function needsAsyncParse(schema: object): schema is ZodLike {
  let needs = waiting.get(schema)
  if (needs === undefined) {
    const { _zod, safeParseAsync } = schema as Partial<ZodLike>
    needs = typeof safeParseAsync === 'function' && (!_zod || mayWait(schema, new Set()))
    waiting.set(schema, needs)
  }
  return needs
}

export async function parseAsync(
  schema: ZodLike,
  sent: unknown,
): Promise<{ value?: unknown; issues?: ZodIssue[] }> {
  const { data, error } = await schema.safeParseAsync(sent)
  return error ? { issues: error.issues } : { value: data }
}
