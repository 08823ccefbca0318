import { channel } from 'node:diagnostics_channel'
import type { FastifyBaseLogger } from 'fastify'
import { oncePerDecorator, withoutAllowed } from './decorator-filter.js'
import { stopsStartUp, type Strictness, type WarningCode } from './warning-codes.js'

/**
 * Something that cannot be read or run exactly, but does not stop the app.
 * It is plain JSON, so that a manifest can hold it.
 */
export interface Warning {
  code: WarningCode
  /** File, line and member, such as `dto/user.ts:12 CreateUser.email`. */
  place: string
  /** What is wrong and what happens instead, as the end of a sentence. */
  problem: string
  /** What to change, as a sentence. */
  fix: string
  /** The decorators that it is about. Its text names them before `problem`, each only the first time. */
  decorators?: DecoratorName[]
  /** The package that it is about, which `allowDecorators` may vouch for. */
  package?: string
  /** Its code makes `strict: true` stop, but 0.1 started with this case. So only `'all'` stops for it. */
  isLaterCase?: true
}

export interface DecoratorName {
  package: string
  /** As the app writes it, such as `@IsEmail`. */
  label: string
}

export type Warn = (warning: Warning) => void

export const publicCode = ({ code }: Warning): string => `FST_PHALCON_${code}`

export function warningText({ place, decorators, problem, fix }: Warning): string {
  const subject = decorators ? `${decorators.map(({ label }) => label).join(', ')} of another package ` : ''
  return `${place}: ${subject}${problem} ${fix}`
}

/** The command line listens here for each `Warning`, since the app's logger may write anywhere. */
export const commandWarnings = channel('fastify-phalcon-openapi.command-warnings')

/** Says each warning once. One that `strict` makes an error is thrown, with the warning's code. */
export function warner(
  log: FastifyBaseLogger,
  strict: Strictness,
  allowDecorators: readonly string[] = [],
): Warn {
  const said = new Set<string>()
  const withoutRepeats = oncePerDecorator()
  return (given) => {
    const relevant = withoutAllowed(given, allowDecorators)
    if (!relevant) return
    const code = publicCode(relevant)
    const stops = relevant.isLaterCase ? strict === 'all' : stopsStartUp(relevant.code, strict)
    if (stops) throw Object.assign(new Error(warningText(relevant)), { code })
    const warning = withoutRepeats(relevant)
    if (!warning) return
    const text = warningText(warning)
    if (said.has(text)) return
    said.add(text)
    if (commandWarnings.hasSubscribers) commandWarnings.publish(warning)
    else if (showsWarnings(log)) log.warn({ code }, text)
    else process.emitWarning(text, { code })
  }
}

/** Fastify's logger is off by default, and then has no level. */
function showsWarnings({ level }: FastifyBaseLogger): boolean {
  return ['trace', 'debug', 'info', 'warn'].includes(level)
}
