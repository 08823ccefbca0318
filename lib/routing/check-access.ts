import { InvalidAction, UnknownSecurityScheme } from '../diagnostics/errors.js'
import type { Settings } from '../options/settings.js'
import type { Access } from './access.js'
import type { Operation } from './operation.js'
import { ActionAttributes } from './read-attributes.js'
import { reportEscapedSecurity } from './report-escaped-security.js'

/** Stops start-up where the options cannot give an action the access that it asks for. */
export function checkAccess(operation: Operation, settings: Settings): void {
  const place = `${operation.at} ${operation.name}`
  const unknown = operation.security.find(({ name }) => !Object.hasOwn(settings.security, name))
  if (unknown) throw new UnknownSecurityScheme(place, unknown.name)
  checkAlternatives(operation, settings, place)
  const required = operation.principals.find(({ absent }) => absent === 'required')
  if (required) requirePrincipal(operation, settings, place, required.name)
  reportEscapedSecurity(operation, settings.warn)
}

const isExternal = (name: string, { authenticate }: Settings): boolean => authenticate[name] === 'external'

/** Nothing tells whether a gateway has checked its scheme, so as one choice among others it would let everyone in. */
function checkAlternatives({ requirements }: Access, settings: Settings, place: string): void {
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
function requirePrincipal(
  { requirements, controller, action }: Operation,
  settings: Settings,
  place: string,
  parameter: string,
): void {
  const checked = requirements.filter(({ schemes }) => !schemes.some((name) => isExternal(name, settings)))
  if (checked.some(({ optional }) => !optional)) return
  const refuse = (cause: string, fix: string): Error =>
    new InvalidAction(
      place,
      `the parameter ${parameter} needs a principal, but ${cause}. Write \`${parameter}?: Principal<…>\`, or ${fix}.`,
    )
  if (checked.length > 0) throw refuse('its @ApiSecurity is optional', 'remove `optional`')
  if (requirements.length > 0)
    throw refuse("an 'external' scheme gives none", 'give the scheme an `authenticate` function')
  const isOpened = new ActionAttributes(controller, action).nearest('security').includes(false)
  if (isOpened) throw refuse('@ApiSecurity(false) opens the action', 'require a scheme')
  throw refuse('the action has no @ApiSecurity', 'add @ApiSecurity')
}

export function reportUncheckedSchemes(operations: Operation[], { authenticate, warn }: Settings): void {
  const known = new Set(Object.keys(authenticate))
  for (const operation of operations) {
    for (const { name } of operation.security.filter((scheme) => !known.has(scheme.name))) {
      known.add(name)
      warn({
        code: 'UNCHECKED_SECURITY',
        place: `${operation.at} ${operation.name}`,
        problem: `nothing checks the security scheme "${name}", so its routes answer 401.`,
        fix: `Add authenticate: { ${name}: async (request, scopes) => principal }, or { ${name}: 'external' } if a gateway or a hook checks it.`,
      })
    }
  }
}
