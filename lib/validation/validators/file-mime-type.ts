import { combineFileChecks } from '../file/file-check.js'
import { MEDIA_TYPES, typeCheck } from '../file/type-check.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { required } from '../field-checks/field-check.js'
import type { PerField, ValidatorOptions } from '../validator.js'

interface MimeTypeOptions extends ValidatorOptions {
  /** Such as `application/pdf` or `image/*`. Messages may hold `:types`. */
  types: PerField<readonly string[]>
}

const definition: ValidatorDefinition<MimeTypeOptions> = {
  name: 'File.MimeType',
  options: { types: MEDIA_TYPES },
  compile: ({ types, message }) => combineFileChecks([typeCheck(required('types', types), message)], message),
}

/**
 * A file whose content is of one of some media types.
 *
 * @example
 * validation.add('scan', new File.MimeType({ types: ['application/pdf', 'image/*'] }))
 */
export class FileMimeType extends BuiltInValidator<MimeTypeOptions> {
  constructor(options: MimeTypeOptions) {
    super(definition, options)
  }
}
