import { InvalidAction } from '../diagnostics/errors.js'
import type { ActionAttributes } from './read-attributes.js'

/** Who may call an action. */
export interface Access {
  /** All of them must pass. */
  security: { name: string; scopes: string[] }[]
}

export function readAccess(attributes: ActionAttributes, place: string): Access {
  const security = attributes.nearest('security')
  if (security.length > 1 && security.includes(false))
    throw new InvalidAction(place, '@ApiSecurity(false) contradicts the @ApiSecurity beside it.')
  return { security: security.filter((requirement) => requirement !== false) }
}
