import { sameInEveryCopy } from '../../copies/same-in-every-copy.js'
import { ValidationException } from '../../rules/exception.js'
import { readByteSize } from '../file/byte-size.js'
import { combineFileChecks, type Comparison } from '../file/file-check.js'
import { readResolution, RESOLUTION, resolutionCheck } from '../file/resolution-check.js'
import { SIZE, sizeCheck } from '../file/size-check.js'
import { MEDIA_TYPES, typeCheck } from '../file/type-check.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition, FieldOptions } from '../field-checks/compile-field-checks.js'
import { FLAG, TEXT } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'
import { FileMimeType } from './file-mime-type.js'
import { FileResolutionEqual, FileResolutionMax, FileResolutionMin } from './file-resolution.js'
import { FileSizeEqual, FileSizeMax, FileSizeMin } from './file-size.js'

/** The options of `File` and `@FileUpload`. Messages may hold `:size`, `:types` or `:resolution`. */
export interface FileOptions extends ValidatorOptions {
  /** Bytes, or such as `2M`, in powers of 1024. */
  maxSize?: PerField<number | string>
  minSize?: PerField<number | string>
  equalSize?: PerField<number | string>
  /** Such as `application/pdf` or `image/*`. A wildcard leaves out SVG and HTML, which can hold scripts. */
  allowedTypes?: PerField<readonly string[]>
  /** Width by height, such as `800x600`. */
  maxResolution?: PerField<string>
  minResolution?: PerField<string>
  equalResolution?: PerField<string>
  /** Whether the bounds themselves pass; true by default. */
  included?: PerField<boolean>
  /** The message of `maxSize`. */
  messageSize?: PerField<string>
  messageMinSize?: PerField<string>
  messageEqualSize?: PerField<string>
  messageType?: PerField<string>
  messageMaxResolution?: PerField<string>
  messageMinResolution?: PerField<string>
  messageEqualResolution?: PerField<string>
}

function checkOrder({ minSize, maxSize, minResolution, maxResolution }: FieldOptions<FileOptions>): void {
  if ((readByteSize(minSize) ?? 0) > (readByteSize(maxSize) ?? Infinity)) {
    throw new ValidationException(`minSize ${minSize} is above maxSize ${maxSize}`)
  }
  const most = readResolution(maxResolution)
  if (most && readResolution(minResolution)?.some((side, index) => side > most[index]!)) {
    throw new ValidationException(`minResolution ${minResolution} is above maxResolution ${maxResolution}`)
  }
}

const definition: ValidatorDefinition<FileOptions> = {
  name: 'File',
  options: {
    maxSize: SIZE,
    minSize: SIZE,
    equalSize: SIZE,
    allowedTypes: MEDIA_TYPES,
    maxResolution: RESOLUTION,
    minResolution: RESOLUTION,
    equalResolution: RESOLUTION,
    included: FLAG,
    messageSize: TEXT,
    messageMinSize: TEXT,
    messageEqualSize: TEXT,
    messageType: TEXT,
    messageMaxResolution: TEXT,
    messageMinResolution: TEXT,
    messageEqualResolution: TEXT,
  },
  compile(options) {
    checkOrder(options)
    const { allowedTypes, included, message } = options
    const size = (comparison: Comparison, limit?: number | string, wording = message) =>
      limit === undefined ? [] : [sizeCheck(comparison, limit, included, wording)]
    const resolution = (comparison: Comparison, limit?: string, wording = message) =>
      limit === undefined ? [] : [resolutionCheck(comparison, limit, included, wording)]
    const checks = [
      ...size('Max', options.maxSize, options.messageSize),
      ...size('Min', options.minSize, options.messageMinSize),
      ...size('Equal', options.equalSize, options.messageEqualSize),
      ...(allowedTypes ? [typeCheck(allowedTypes, options.messageType ?? message)] : []),
      ...resolution('Max', options.maxResolution, options.messageMaxResolution),
      ...resolution('Min', options.minResolution, options.messageMinResolution),
      ...resolution('Equal', options.equalResolution, options.messageEqualResolution),
    ]
    return combineFileChecks(checks, message)
  },
}

/**
 * A web `File` or `Blob`, checked by its bytes and never by its name or declared type. Also exported as `File`.
 *
 * @example
 * validation.add('avatar', new FileValidator({ maxSize: '2M', allowedTypes: ['image/png', 'image/jpeg'] }))
 */
export class FileValidator extends BuiltInValidator<FileOptions> {
  static readonly MimeType = FileMimeType
  static readonly Size = { Equal: FileSizeEqual, Max: FileSizeMax, Min: FileSizeMin } as const
  static readonly Resolution = {
    Equal: FileResolutionEqual,
    Max: FileResolutionMax,
    Min: FileResolutionMin,
  } as const

  constructor(options: FileOptions = {}) {
    super(definition, options)
  }
}

sameInEveryCopy(FileValidator, 'FileValidator')
