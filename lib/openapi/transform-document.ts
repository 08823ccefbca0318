import type { OpenApiDocument } from '../../types/openapi.js'
import { InvalidOption } from '../diagnostics/errors.js'
import type { Settings } from '../options/settings.js'

/** This writes out the references, and leaves plain JSON without TypeBox's symbols. */
export function asPlainJson(document: object): OpenApiDocument {
  return JSON.parse(
    JSON.stringify(document, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value)),
  )
}

/** Gives the app's `transformDocument` the last word. */
export function transformed(
  document: OpenApiDocument,
  { transformDocument }: Settings,
  audience: string | undefined,
): OpenApiDocument {
  if (!transformDocument) return document
  const result: unknown = transformDocument(document, audience) ?? document
  if (result instanceof Promise) {
    result.catch(() => {})
    throw new InvalidOption(
      'transformDocument',
      'returned a promise, but app.openapi() cannot wait. Await what it needs before you register the plugin.',
    )
  }
  if (typeof result !== 'object' || result === null || !('info' in result))
    throw new InvalidOption(
      'transformDocument',
      'must return a document, or nothing after changing it in place.',
    )
  return asPlainJson(result)
}
