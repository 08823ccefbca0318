import type { Messages } from './messages.js'
import { prefixes } from './run.js'
import type { Validation } from './validation.js'

/**
 * Validates a part of a larger document, so that messages name fields by their whole path. `prefix` is
 * empty or such as `items[0].`; `getField()` stays relative to `data`, which receives the filtered values.
 */
export async function validateAt(
  validation: Validation<object>,
  data: object,
  prefix: string,
): Promise<Messages> {
  prefixes.set(data, prefix)
  try {
    return await validation.validate(data, data)
  } finally {
    prefixes.delete(data)
  }
}
