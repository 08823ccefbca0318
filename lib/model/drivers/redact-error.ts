import { sharedByCopies } from '../../copies/shared-by-copies.js'

const REDACTED = '[redacted]'

/** What a driver said before it was redacted, from which a refused write is explained. */
export const originalWording = sharedByCopies(
  'originalWording',
  () => new WeakMap<object, { message: string; detail?: string }>(),
)

/** The wordings of PostgreSQL and MySQL that quote a value, or a whole row. */
const QUOTED_VALUES = [
  /(?<=Failing row contains \().*(?=\))/s,
  /(?<=\)=\().*(?=\))/s,
  /(?<=Duplicate entry ').*(?=' for key)/s,
  /(?<= value: ').*(?=')/s,
  /(?<= near ').*(?=' at line)/s,
  /(?<=parameter \$\d+ = ').*(?=')/s,
  /(?<=JSON data, line \d+: ).*/s,
]

const TEXTS = ['message', 'sqlMessage', 'detail', 'hint', 'where', 'internalQuery']
/** mysql2 keeps the statement with its values filled in, and postgres.js keeps the values. */
const COPIES = ['sql', 'parameters', 'args']

type ErrorProperties = Record<string, unknown>

/** Takes every value out of the error of a failed query, and out of the driver's error beneath it. */
export function redactError(error: unknown, hiddenNames: string[]): void {
  if (!(error instanceof Error) || !('params' in error) || !Array.isArray(error.params)) return
  const values = error.params.flatMap(textsOf).sort((one, other) => other.length - one.length)
  const params = error.params.map(() => REDACTED)
  rewrite(error, 'message', `Failed query: ${Reflect.get(error, 'query')}\nparams: ${params}`)
  error.params = params

  for (let cause = error.cause; cause instanceof Error && !originalWording.has(cause); cause = cause.cause) {
    const fields = cause as unknown as ErrorProperties
    originalWording.set(cause, { message: cause.message, detail: fields.detail as string | undefined })
    for (const name of TEXTS) {
      const text = fields[name]
      if (typeof text === 'string' && !isAboutVisibleKey(text, hiddenNames))
        rewrite(cause, name, withoutValues(text, values))
    }
    for (const name of COPIES) {
      const copy = fields[name]
      // Version 3 of postgres.js makes these properties read-only.
      if (Array.isArray(copy)) copy.length = 0
      else if (copy !== undefined) Reflect.defineProperty(cause, name, { value: undefined })
    }
  }
}

/** Apps read `Key (email)=(kim@example.com) already exists.` to tell their users what went wrong. */
function isAboutVisibleKey(text: string, hiddenNames: string[]): boolean {
  const columns = text.match(/^Key \((.*?)\)=\(/)?.[1]
  return columns !== undefined && !hiddenNames.some((name) => bare(columns).includes(bare(name)))
}

const bare = (name: string): string => name.replaceAll('_', '').toLowerCase()

function textsOf(value: unknown): string[] {
  if (value === null || value === undefined || value === '') return []
  return Buffer.isBuffer(value) ? [value.toString('hex'), value.toString()].filter(Boolean) : [String(value)]
}

function withoutValues(text: string, values: string[]): string {
  let rest = QUOTED_VALUES.reduce((each, pattern) => each.replace(pattern, REDACTED), text)
  for (const value of values) {
    // Unquoted, a very short value would match parts of words.
    if (value.length > 3) rest = rest.replaceAll(value, REDACTED)
    else for (const quote of `"'`) rest = rest.replaceAll(quote + value + quote, quote + REDACTED + quote)
  }
  return rest
}

function rewrite(error: Error, name: string, text: string): void {
  const { stack, message } = error
  Reflect.defineProperty(error, name, { value: text })
  if (name === 'message' && stack)
    Reflect.defineProperty(error, 'stack', { value: stack.replace(message, () => text) })
}
