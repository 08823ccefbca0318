import { combineFileChecks, type Comparison } from '../file/file-check.js'
import { SIZE, sizeCheck } from '../file/size-check.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { required } from '../field-checks/field-check.js'
import { FLAG } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

interface SizeOptions extends ValidatorOptions {
  /** Bytes, or such as `2M`. Messages may hold `:size`. */
  size: PerField<number | string>
  /** Whether the bound itself passes `Max` and `Min`; true by default. */
  included?: PerField<boolean>
}

const definition = (comparison: Comparison): ValidatorDefinition<SizeOptions> => ({
  name: `File.Size.${comparison}`,
  options: { size: SIZE, included: FLAG },
  compile: ({ size, included, message }) =>
    combineFileChecks([sizeCheck(comparison, required('size', size), included, message)], message),
})

/**
 * A file of exactly some size.
 *
 * @example
 * validation.add('photo', new File.Size.Equal({ size: '2M' }))
 */
export class FileSizeEqual extends BuiltInValidator<SizeOptions> {
  constructor(options: SizeOptions) {
    super(definition('Equal'), options)
  }
}

/**
 * A file of at most some size.
 *
 * @example
 * validation.add('photo', new File.Size.Max({ size: '2M' }))
 */
export class FileSizeMax extends BuiltInValidator<SizeOptions> {
  constructor(options: SizeOptions) {
    super(definition('Max'), options)
  }
}

/**
 * A file of at least some size.
 *
 * @example
 * validation.add('photo', new File.Size.Min({ size: '2M' }))
 */
export class FileSizeMin extends BuiltInValidator<SizeOptions> {
  constructor(options: SizeOptions) {
    super(definition('Min'), options)
  }
}
