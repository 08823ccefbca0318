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

export function readAccess(attributes: ActionAttributes, place: string): Access {
  const written = attributes.nearest('security') as unknown as (Requirement | false)[]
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

const isExternal = (name: string, { authenticate }: Settings): boolean => authenticate[name] === 'external'

/** Nothing tells whether a gateway has checked its scheme, so as one choice among others it would admit everyone. */
export function checkAlternatives({ requirements }: Access, settings: Settings, place: string): void {
  for (const { schemes } of requirements) {
    const external = schemes.filter((name) => isExternal(name, settings))
    if (external.length === 0 || external.length === schemes.length) continue
    throw new InvalidAction(
      place,
      `"${external[0]}" is 'external', so as one of several schemes it would let every request in. Give it an \`authenticate\` function that reads what the gateway or the hook has found.`,
    )
  }
}

/** Stops start-up unless every request that gets in has a principal for this required parameter. */
export function requirePrincipal(
  { requirements }: Access,
  settings: Settings,
  place: string,
  parameter: string,
): void {
  const checked = requirements.filter(({ schemes }) => !schemes.some((name) => isExternal(name, settings)))
  if (checked.some(({ optional }) => !optional)) return
  const [cause, fix] =
    requirements.length === 0
      ? ['the action has no @ApiSecurity', 'add @ApiSecurity']
      : checked.length === 0
        ? ["an 'external' scheme gives none", 'give the scheme an `authenticate` function']
        : ['its @ApiSecurity is optional', 'remove `optional`']
  throw new InvalidAction(
    place,
    `the parameter ${parameter} needs a principal, but ${cause}. Write \`${parameter}?: Principal<…>\`, or ${fix}.`,
  )
}
