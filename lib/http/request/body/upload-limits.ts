import type { Field, ObjectShape, Shape } from '../../../schema/shape/shape.js'
import { flatMembers, isUpload } from '../../../schema/shape/union.js'
import { describeValidator } from '../../../validation/describe-validator.js'

const defaultFileSize = 10 * 1024 * 1024
const defaultFileCount = 20

/** The smallest `maxSize` among a field's validators, in bytes. A larger file is an issue of a 422. */
export function ownSizeLimit({ name, validators = [] }: Field): number | undefined {
  const sizes = validators.flatMap((validator) => describeValidator(validator, name).maxFileSize ?? [])
  return sizes.length > 0 ? Math.min(...sizes) : undefined
}

/** How many bytes of a file are read before the request ends with a 413. A `maxSize` above the default raises it. */
export function readLimit(field: Field | undefined): number {
  if (!field) return defaultFileSize
  return Math.max(defaultFileSize, ownSizeLimit(field) ?? 0)
}

/** How many files a form may have in all. `@Count({ max })` on its fields can raise that above the default. */
export function fileCountLimit({ fields }: ObjectShape): number {
  let declared = 0
  for (const { shape } of fields) {
    if (isUpload(shape)) declared += declaredFileCount(shape)
  }
  return Math.max(defaultFileCount, declared)
}

function declaredFileCount(shape: Shape): number {
  const rules = flatMembers(shape).flatMap((member) => member.rules ?? [])
  const maxItems = rules.find(({ keywords }) => 'maxItems' in keywords)
  if (!maxItems) return 1
  return maxItems.keywords.maxItems as number
}
