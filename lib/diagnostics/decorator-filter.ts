import type { Warning } from './warnings.js'

/** A warning without the decorators of the packages in `allowDecorators`. Nothing, if it was only about those. */
export function withoutAllowed(warning: Warning, allowed: readonly string[]): Warning | undefined {
  if (warning.package !== undefined && allowed.includes(warning.package)) return undefined
  if (!warning.decorators) return warning
  const decorators = warning.decorators.filter((decorator) => !allowed.includes(decorator.package))
  return decorators.length > 0 ? { ...warning, decorators } : undefined
}

/** Gives a function that takes from each warning the decorators that an earlier one has named. */
export function oncePerDecorator(): (warning: Warning) => Warning | undefined {
  const named = new Set<string>()
  return (warning) => {
    if (!warning.decorators) return warning
    const byKey = new Map(
      warning.decorators.map((decorator) => [`${decorator.package} ${decorator.label}`, decorator]),
    )
    const fresh = [...byKey].filter(([key]) => !named.has(key))
    for (const [key] of fresh) named.add(key)
    return fresh.length > 0 ? { ...warning, decorators: fresh.map(([, decorator]) => decorator) } : undefined
  }
}
