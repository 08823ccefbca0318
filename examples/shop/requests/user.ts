import {
  Email,
  Enum,
  FileUpload,
  Format,
  type int,
  Max,
  Min,
  NotBlank,
  Pattern,
  StringLength,
  Url,
} from 'fastify-phalcon-openapi'

export class CreateUserRequest {
  /** @example Kim Lee */
  @NotBlank() @StringLength({ min: 1, max: 255 }) name!: string
  @Email() email!: string
  /** @example 0113 496 0000 */
  phone: string | null = null
  /** @example 30 */
  @Min(1) @Max(150) age!: int
  @Enum(['active', 'inactive']) status: string = 'active'
  @Url() website: string | null = null
  /** @example 1990-02-28 */
  @Format('date') birthDate: string | null = null
  /** @example +441234567890 */
  @Pattern(/^\+\d{10,15}$/) mobile: string | null = null
}

export class AvatarUpload {
  /** A PNG image of at most 512 KiB and 1024 × 1024 pixels. */
  @FileUpload({ maxSize: '512K', allowedTypes: ['image/png'], maxResolution: '1024x1024' }) image!: File
}
