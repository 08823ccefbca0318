import type { Requirement } from '../attributes/security-attribute.js'
import { InvalidAction } from '../diagnostics/errors.js'
import type { Settings } from '../options/settings.js'
import type { ActionAttributes } from './read-attributes.js'

/** Who may call an action. */
export interface Access {
  /** All of them must pass. */
  requirements: Requirement[]
  /** Every scheme that they name. */
  security: { name: string; scopes: string[] }[]
  /** The same in OpenAPI's terms: any one entry will do, and it needs each of its schemes. */
  securityChoices: Record<string, string[]>[]
}

export function readAccess(attributes: ActionAttributes, place: string, settings: Settings): Access {
  const written = attributes.nearest('security')
  return accessOf(written.length > 0 ? written : defaultRequirements(settings), place)
}

function defaultRequirements({ defaultSecurity }: Settings): Requirement[] {
  if (!defaultSecurity) return []
  return [{ schemes: [...new Set([defaultSecurity].flat())], scopes: [], optional: false }]
}

/** The access that the `@ApiSecurity` attributes of one class or one action give together. */
export function accessOf(written: (Requirement | false)[], place: string): Access {
  if (written.length > 1 && written.includes(false))
    throw new InvalidAction(place, '@ApiSecurity(false) contradicts the @ApiSecurity beside it.')
  const requirements = written.filter((requirement) => requirement !== false)
  return {
    requirements,
    security: requirements.flatMap(({ schemes, scopes }) => schemes.map((name) => ({ name, scopes }))),
    securityChoices: requirements.length > 0 ? choicesOf(requirements) : [],
  }
}

function choicesOf(requirements: Requirement[]): Access['securityChoices'] {
  let choices = [new Map<string, string[]>()]
  for (const { schemes, scopes, optional } of requirements) {
    choices = choices.flatMap((choice) => [
      ...schemes.map((name) =>
        new Map(choice).set(name, [...new Set([choice.get(name) ?? [], scopes].flat())]),
      ),
      ...(optional ? [choice] : []),
    ])
  }
  const entries = choices.map((choice) => Object.fromEntries(choice))
  return [...new Map(entries.map((entry) => [JSON.stringify(entry), entry])).values()]
}
