import { inspect } from 'node:util'
import { InvalidAction } from '../../diagnostics/errors.js'
import { findAudience } from '../../options/audiences.js'
import type { Settings } from '../../options/settings.js'
import { audienceKey, type PlainRoute } from './plain-route.js'

/** Other tools have an `x-audience` too. In an app with no `audiences`, it is published like any other extension. */
export function readsAudienceKey({ audiences }: Settings): boolean {
  return audiences.some(({ name }) => name !== undefined)
}

/** The audiences of a plain route. It throws for a name that the option lacks. */
export function audiencesOfRoute(route: PlainRoute, settings: Settings): string[] {
  const written = route.audience()
  const place = `${route.methods.join(', ')} ${route.url}`
  if (written === undefined) return []
  if (!readsAudienceKey(settings)) {
    settings.warn({
      code: 'UNKNOWN_AUDIENCE',
      place,
      problem: `it has an ${audienceKey}, but the app has no \`audiences\`, so the route stays in the main document.`,
      fix: `Add ${inspect(written)} to the \`audiences\` option.`,
    })
    return []
  }
  const names: unknown[] = [written].flat()
  if (names.length === 0 || !names.every((name) => typeof name === 'string'))
    throw new InvalidAction(
      place,
      `its ${audienceKey} must be a name or a list of names, but is ${inspect(written)}.`,
    )
  for (const name of names) findAudience(settings.audiences, name, `${place}: its ${audienceKey}`)
  return names
}
