/** Joins parts with single slashes, and writes Fastify's `:id` as `{id}`. */
export function joinPath(...parts: string[]): string {
  const joined = `/${parts.join('/')}`.replace(/\/{2,}/g, '/').replace(/(?<=.)\/$/s, '')
  return joined.replace(/\/:([A-Za-z_$][\w$]*)/g, '/{$1}')
}

export function placeholdersOf(path: string): string[] {
  if (!path.includes('{')) return []
  return [...path.matchAll(/\{([^}]+?)\*?\}/g)].map(([, name]) => name!)
}

/** The name in a closing `{name*}`. */
export function restPlaceholderOf(path: string): string | undefined {
  return /\{([^}]+)\*\}$/.exec(path)?.[1]
}

/** The same for two paths that match the same requests. */
export function patternOf(path: string): string {
  return path.replace(/\{[^}]+\}/g, '{}')
}

export function toFastifyPath(path: string): string {
  // Without a pattern, the router would read the text after a placeholder as part of its name.
  return path
    .replaceAll(':', '::')
    .replace(/\{[^}]+\*\}$/, '*')
    .replace(/\{([^}]+)\}(?=[^/.-])/g, ':$1([^/]+?)')
    .replace(/\{([^}]+)\}/g, ':$1')
}
