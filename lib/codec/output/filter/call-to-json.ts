import { isDeepStrictEqual } from 'node:util'
import { isWriteOnly, type WriteOnlyMarks } from '../../../schema/marks/write-only-marks.js'
import { emptyCopyOf } from './filtered-copy.js'
import { hasToJson, isObject, isPlain, itemsOf, type Properties } from './object-kinds.js'

/**
 * The result of an object's `toJSON`, without write-only fields. Such a method often makes plain copies, as
 * `{ ...this }` and `instanceToPlain(this)` do, and a copy has no class to tell its marks. So the result is walked
 * beside the object: `result.author` loses the write-only fields of `object.author`.
 */
export function callToJson(
  marks: WriteOnlyMarks,
  object: { toJSON(key?: string): unknown },
  key = '',
): unknown {
  const result = object.toJSON(key)
  if (!isObject(result)) return result
  return new ResultWalk(marks).withoutSecrets(result, object)
}

/** One walk through one result. */
class ResultWalk {
  /** The values of the write-only fields met so far, by field. They are known wherever the result has moved them. */
  readonly #secrets = new Map<string, Set<unknown>>()
  /** The parts of the result that are being walked, each inside the one before. */
  readonly #open = new Set<object>()

  constructor(private readonly marks: WriteOnlyMarks) {}

  /** `source` is what `part` may have been made from. A part that loses nothing is returned as it is. */
  withoutSecrets(part: Properties, source: unknown): unknown {
    if (this.#open.has(part)) return undefined
    this.#open.add(part)
    if (isObject(source)) this.#noteSecretsAround(source)
    const filtered = Array.isArray(part) ? this.#filterList(part, source) : this.#filterObject(part, source)
    this.#open.delete(part)
    return filtered
  }

  /** `author` in `{ ...this }` is still the instance, which is filtered when it is written. */
  #filterPart(part: Properties, source: unknown): unknown {
    const isSameInstance = part === source && !isPlain(part) && !Array.isArray(part)
    return isSameInstance ? part : this.withoutSecrets(part, source)
  }

  #filterList(list: unknown[], source: unknown): unknown[] {
    const sources = itemsOf(source) ?? []
    const items = list.map((item, index) => (isWalked(item) ? this.#filterPart(item, sources[index]) : item))
    return items.every((item, index) => item === list[index]) ? list : items
  }

  #filterObject(object: Properties, madeFrom: unknown): Properties {
    const source = isObject(madeFrom) ? madeFrom : {}
    const copy = emptyCopyOf(object)
    // `JSON.stringify` does not call the `toJSON` of a result, such as that of `return this`. A copy has none.
    let isChanged = hasToJson(object) || this.#mayHaveTransformed(source)
    for (const [key, value] of Object.entries(object)) {
      const isLeftOut = typeof value === 'function' || this.#isSecret(object, source, key)
      // The fields of an instance are filtered when they are written. Its private ones may lead anywhere.
      const goesDeeper = !isLeftOut && isPlain(object) && isWalked(value)
      if (goesDeeper) copy[key] = this.#filterPart(value, source[key])
      else if (!isLeftOut) copy[key] = value
      if (!Object.is(copy[key], value)) isChanged = true
    }
    return isChanged ? copy : object
  }

  /** Such a result is always copied, which shows later that it is no plain copy with the original values. */
  #mayHaveTransformed(source: Properties): boolean {
    return Boolean(this.marks.ofInstance(source)?.transformed.length)
  }

  #isSecret(object: Properties, source: Properties, key: string): boolean {
    const isTransformed = this.marks.ofInstance(source)?.transformed.includes(key)
    if (isTransformed) return isDeepStrictEqual(object[key], source[key])
    const isMarkedIn = (instance: object): boolean =>
      isWriteOnly(this.marks.ofInstance(instance), instance, key)
    return isMarkedIn(source) || isMarkedIn(object) || this.#isMovedSecret(source, key, object[key])
  }

  /** A wrapper's `toJSON` may copy what the wrapper holds, as in `{ ...this.entity }`, so its members count too. */
  #noteSecretsAround(source: Properties): void {
    this.#noteSecrets(source)
    for (const member of Object.values(source).flat()) {
      if (isObject(member)) this.#noteSecrets(member)
    }
  }

  #noteSecrets(instance: Properties): void {
    const marks = this.marks.ofInstance(instance)
    if (!marks) return
    const unexposed = Object.keys(instance).filter((key) => isWriteOnly(marks, instance, key))
    for (const name of [...marks.writeOnly, ...unexposed]) {
      const values = this.#secrets.get(name) ?? new Set()
      this.#secrets.set(name, values.add(comparable(instance[name])))
    }
  }

  /** True for `password` in `{ data: { ...this } }`, and for `password_hash` in a result with renamed keys. */
  #isMovedSecret(source: Properties, key: string, value: unknown): boolean {
    if (this.#secrets.get(key)?.has(comparable(value))) return true
    const mayBeRenamed = typeof value === 'string' && value !== '' && !(key in source)
    return mayBeRenamed && [...this.#secrets.values()].some((values) => values.has(value))
  }
}

const anyObject = Symbol('any object')

/** A secret that is an object may have been cloned, so any object under its key is taken for it. */
function comparable(value: unknown): unknown {
  return isObject(value) ? anyObject : value
}

/** A part that has a `toJSON` of its own, such as a `Date`, is filtered when that is called. */
function isWalked(part: unknown): part is Properties {
  return isObject(part) && !hasToJson(part) && !ArrayBuffer.isView(part)
}
