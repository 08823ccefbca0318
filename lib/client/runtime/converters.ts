/** `read` is from JSON to the client's types, and `write` is back. */
export type ConvertDirection = 'read' | 'write'

/** Converts the dates, bigints and bytes in a value, and leaves the rest as it is. It never changes its argument. */
export interface Converter {
  convert(value: unknown, direction: ConvertDirection): unknown
}

export const unconverted: Converter = { convert: (value) => value }

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

/** `others` is for the keys that `fields` lacks. */
export function objectOf(fields: Record<string, Converter>, others?: Converter): Converter {
  const byName = new Map(Object.entries(fields))
  return {
    convert(value, direction) {
      if (!isRecord(value)) return value
      const copy = { ...value }
      for (const key of Object.keys(copy)) {
        const converter = byName.get(key) ?? others
        if (converter) copy[key] = converter.convert(copy[key], direction)
      }
      return copy
    },
  }
}

/** `first` is for the first items of a tuple. */
export function arrayOf(items: Converter, first: Converter[] = []): Converter {
  return {
    convert(value, direction) {
      if (!Array.isArray(value)) return value
      return value.map((item, index) => (first[index] ?? items).convert(item, direction))
    },
  }
}

/** For an intersection. */
export function intersectionOf(...parts: Converter[]): Converter {
  return { convert: (value, direction) => parts.reduce((each, part) => part.convert(each, direction), value) }
}

/** For a type that is declared further down, or that holds itself. */
export function declaredLater(get: () => Converter): Converter {
  return { convert: (value, direction) => get().convert(value, direction) }
}

/** For a union whose members have different values in the field `tag`. */
export function taggedBy(tag: string, members: [value: unknown, converter: Converter][]): Converter {
  const byTag = new Map(members)
  return {
    convert(value, direction) {
      const converter = isRecord(value) ? byTag.get(value[tag]) : undefined
      return converter ? converter.convert(value, direction) : value
    },
  }
}

/** For `format: int64`. JSON may hold a longer number than JavaScript can, which `JSON.parse` has then rounded. */
export const asSafeInteger: Converter = {
  convert(value, direction) {
    if (direction === 'write' || typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER)
      return value
    throw new TypeError(`A whole number near ${value} has more digits than JavaScript keeps.`)
  },
}
