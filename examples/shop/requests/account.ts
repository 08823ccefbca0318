import { Pattern, StringLength, Validate } from 'fastify-phalcon-openapi'
import { Confirmation } from 'fastify-phalcon-openapi/validation'

export class Credentials {
  /** @example kim */
  @Pattern(/^[a-z\d-]{3,30}$/) name!: string
  /** @example correct horse battery */
  @StringLength({ min: 8, max: 200 }) password!: string
}

export class SignUpRequest extends Credentials {
  /**
   * The password again.
   * @example correct horse battery
   */
  @Validate(new Confirmation({ with: 'password' })) passwordConfirmation!: string
}
