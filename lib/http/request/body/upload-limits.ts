import type { Field, ObjectShape } from '../../../schema/shape/shape.js'
import { isUpload, flatMembers } from '../../../schema/shape/union.js'
import { describeValidator } from '../../../validation/describe-validator.js'

const defaultFileSize = 10 * 1024 * 1024
const defaultFileCount = 20

/** The `maxSize` of a field's own validators. */
export function ownSizeLimit({ name, validators = [] }: Field): number | undefined {
  const sizes = validators.flatMap((validator) => describeValidator(validator, name).maxFileSize ?? [])
  return sizes.length > 0 ? Math.min(...sizes) : undefined
}

/** How much of a file is read at all. A `maxSize` above the default raises it. */
export function readLimit(field: Field | undefined): number {
  return Math.max(defaultFileSize, (field && ownSizeLimit(field)) ?? 0)
}

/** `@Count` can raise the number of files. */
export function fileCountLimit({ fields }: ObjectShape): number {
  const counts = fields
    .filter(({ shape }) => isUpload(shape))
    .map(({ shape }) => {
      const rules = flatMembers(shape).flatMap((leaf) => leaf.rules ?? [])
      return (
        (rules.find(({ keywords }) => 'maxItems' in keywords)?.keywords.maxItems as number | undefined) ?? 1
      )
    })
  return Math.max(
    defaultFileCount,
    counts.reduce((sum, count) => sum + count, 0),
  )
}
