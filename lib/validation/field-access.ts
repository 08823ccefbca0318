const capitalized = (field: string) =>
  field.replace(/(?:^|[_-])(.)/g, (_, letter: string) => letter.toUpperCase())

const HAS_ENTRIES = new Set<unknown>(['Map', 'FormData', 'URLSearchParams'])

/** A `Map`, `FormData` or `URLSearchParams` has entries for fields. Of several with one name, the last counts. */
export function asFields(data: object): object {
  try {
    // By tag, since merely naming `FormData` makes Node load its HTTP client.
    if (!HAS_ENTRIES.has(Reflect.get(data, Symbol.toStringTag))) return data
    return Object.fromEntries([...(data as Map<unknown, unknown>)].filter(([key]) => typeof key === 'string'))
  } catch {
    // It has the tag of a collection without being one.
    return data
  }
}

/** Own keys and a class's accessors are fields. Methods and what every object inherits are not. */
export function hasField(source: object, field: string): boolean {
  if (Object.hasOwn(source, field)) return true
  if (field in Object.prototype) return false
  for (let owner = Object.getPrototypeOf(source); owner; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, field)
    if (descriptor) return typeof descriptor.value !== 'function'
  }
  return false
}

/** Such as `getFirstName`, for `first_name`. */
export function accessorName(verb: 'get' | 'set', field: string): string {
  return verb + capitalized(field)
}

function method(entity: object, verb: 'get' | 'set', field: string): Function | undefined {
  const found: unknown = Reflect.get(entity, accessorName(verb, field))
  return typeof found === 'function' ? found : undefined
}

/** The data's value if it has the field, or else the entity's, through `getName()` if need be. */
export function readField(field: string, data: object | undefined, entity: object | undefined): unknown {
  if (data && hasField(data, field)) return Reflect.get(data, field)
  if (!entity || entity === data) return undefined
  return hasField(entity, field) ? Reflect.get(entity, field) : method(entity, 'get', field)?.call(entity)
}

export function writeField(entity: object, field: string, value: unknown): void {
  const setter = method(entity, 'set', field)
  if (hasField(entity, field)) Reflect.set(entity, field, value)
  else if (setter) setter.call(entity, value)
  else Reflect.defineProperty(entity, field, { value, writable: true, enumerable: true, configurable: true })
}
