import type { SecurityScheme } from '../../types/openapi.js'
import type { Endpoint } from './endpoints.js'
import { onlyOfOthers } from './only-of-others.js'

/** The `security` option, without the schemes and the OAuth scopes that only other audiences use. */
export function describeSecuritySchemes(
  declared: Record<string, SecurityScheme>,
  shown: Endpoint[],
  ofOthers: Endpoint[],
): Record<string, SecurityScheme> | undefined {
  const schemesLeftOut = onlyOfOthers(shown, ofOthers, ({ security }) => security.flatMap(Object.keys))
  const schemes = Object.entries(without(declared, schemesLeftOut)).map(([name, scheme]) => {
    const scopesOf = ({ security }: Endpoint): string[] => security.flatMap((choice) => choice[name] ?? [])
    return [name, withoutScopes(scheme, onlyOfOthers(shown, ofOthers, scopesOf))]
  })
  return schemes.length > 0 ? Object.fromEntries(schemes) : undefined
}

function withoutScopes(scheme: SecurityScheme, scopes: Set<string>): SecurityScheme {
  if (scheme.type !== 'oauth2' || scopes.size === 0) return scheme
  const flows = Object.entries(scheme.flows).map(([kind, flow]) => [
    kind,
    flow?.scopes ? { ...flow, scopes: without(flow.scopes, scopes) } : flow,
  ])
  return { ...scheme, flows: Object.fromEntries(flows) }
}

function without<Value>(table: Record<string, Value>, names: Set<string>): Record<string, Value> {
  return Object.fromEntries(Object.entries(table).filter(([name]) => !names.has(name)))
}
