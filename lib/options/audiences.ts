import { inspect } from 'node:util'
import type { AudienceOptions } from '../../types/options.js'
import { InvalidOption, UnknownAudience } from '../diagnostics/errors.js'
import { isPlainObject } from '../rules/is-plain-object.js'
import { audienceChecks, checked } from './check-options.js'
import { defaultDocs, docsRedirectPath, type DocsSettings, docsSettings } from './docs-settings.js'

/** The readers of one document. */
export interface Audience {
  /** The main document's readers have none. */
  name?: string
  title: string
  description?: string
  docs: DocsSettings | false
}

/** The main document's audience, and then those of the `audiences` option. */
export function readAudiences(main: Audience, options: Record<string, AudienceOptions> = {}): Audience[] {
  const named = Object.entries(options).map(([name, each]) => readAudience(name, each, main))
  const audiences = [main, ...named]
  checkPaths(audiences)
  return audiences
}

function readAudience(name: string, options: AudienceOptions, main: Audience): Audience {
  const option = `audiences.${name}`
  if (!/^\w[\w-]*$/.test(name))
    throw new InvalidOption(
      option,
      'must be named with ASCII letters, digits, "-" and "_", as it is part of a path.',
    )
  if (!isPlainObject(options as unknown))
    throw new InvalidOption(option, `must be an object, such as {}, but is ${inspect(options)}.`)
  const { docs, ...text } = checked(options, audienceChecks, `${option}.`)

  // An app that serves no docs has no guard to inherit, so an audience must ask for its page.
  const isServed = docs === undefined ? main.docs !== false : docs !== false
  const defaults = { ...(main.docs || defaultDocs), path: `/${name}/docs`, specPath: `/${name}/openapi.json` }
  return { ...main, ...text, name, docs: isServed && docsSettings(docs || {}, defaults, `${option}.docs`) }
}

/** Fastify refuses a second route on a path too, but cannot say which option to change. */
function checkPaths(audiences: Audience[]): void {
  const taken = new Set<string>()
  for (const { name, docs } of audiences) {
    if (!docs) continue
    const paths = [docs.path, docs.specPath]
    if (docs.path === defaultDocs.path) paths.push(docsRedirectPath)
    const shared = paths.find((path) => taken.has(path))
    if (shared)
      throw new InvalidOption(
        `audiences.${name}.docs`,
        `would serve ${shared}, which belongs to another document. Give it a \`path\` and a \`specPath\` of its own.`,
      )
    for (const path of paths) taken.add(path)
  }
}

/** `subject` is what has asked for the name, such as `app.openapi()`. It throws for one that the option lacks. */
export function findAudience(audiences: Audience[], name: string | undefined, subject: string): Audience {
  const found = audiences.find((audience) => audience.name === name)
  if (found) return found
  const names = audiences.flatMap((audience) => audience.name ?? [])
  const fix = names.length > 0 ? `Add it there, or use one of: ${names.join(', ')}.` : 'Add it there.'
  throw new UnknownAudience(subject, JSON.stringify(name), fix)
}
