import { combineFileChecks, type Comparison } from '../file/file-check.js'
import { RESOLUTION, resolutionCheck } from '../file/resolution-check.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { required } from '../field-checks/field-check.js'
import { FLAG } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

interface ResolutionOptions extends ValidatorOptions {
  /** Width by height, such as `800x600`. Messages may hold `:resolution`. */
  resolution: PerField<string>
  /** Whether the bound itself passes `Max` and `Min`; true by default. */
  included?: PerField<boolean>
}

const definition = (comparison: Comparison): ValidatorDefinition<ResolutionOptions> => ({
  name: `File.Resolution.${comparison}`,
  options: { resolution: RESOLUTION, included: FLAG },
  compile: ({ resolution, included, message }) =>
    combineFileChecks(
      [resolutionCheck(comparison, required('resolution', resolution), included, message)],
      message,
    ),
})

/**
 * An image of exactly some width and height.
 *
 * @example
 * validation.add('photo', new File.Resolution.Equal({ resolution: '800x600' }))
 */
export class FileResolutionEqual extends BuiltInValidator<ResolutionOptions> {
  constructor(options: ResolutionOptions) {
    super(definition('Equal'), options)
  }
}

/**
 * An image of at most some width and height.
 *
 * @example
 * validation.add('photo', new File.Resolution.Max({ resolution: '800x600' }))
 */
export class FileResolutionMax extends BuiltInValidator<ResolutionOptions> {
  constructor(options: ResolutionOptions) {
    super(definition('Max'), options)
  }
}

/**
 * An image of at least some width and height.
 *
 * @example
 * validation.add('photo', new File.Resolution.Min({ resolution: '800x600' }))
 */
export class FileResolutionMin extends BuiltInValidator<ResolutionOptions> {
  constructor(options: ResolutionOptions) {
    super(definition('Min'), options)
  }
}
