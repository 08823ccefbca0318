import { inspect } from 'node:util'
import { InvalidArgumentError } from '../errors.js'
import type { Dialect } from '../drivers/dialect.js'
import type { DatabaseScope } from './scope.js'

/**
 * The second argument of `transaction`, which Drizzle gets.
 *
 * @example
 * await transaction(() => book(seat), { isolationLevel: 'serializable' })
 */
export interface TransactionOptions {
  /** SQLite is always serializable, which meets every level. */
  isolationLevel?: 'read uncommitted' | 'read committed' | 'repeatable read' | 'serializable'
  /** PostgreSQL and MySQL. */
  accessMode?: 'read only' | 'read write'
  /** PostgreSQL. */
  deferrable?: boolean
  /** MySQL. */
  withConsistentSnapshot?: boolean
  /** SQLite. The default is 'immediate', which libSQL always uses. */
  behavior?: 'deferred' | 'immediate' | 'exclusive'
}

const isolationLevel = ['read uncommitted', 'read committed', 'repeatable read', 'serializable']
const accessMode = ['read only', 'read write']

const ALLOWED: Record<Dialect, Record<string, unknown[]>> = {
  PostgreSQL: { isolationLevel, accessMode, deferrable: [true, false] },
  MySQL: { isolationLevel, accessMode, withConsistentSnapshot: [true, false] },
  SQLite: { isolationLevel, behavior: ['deferred', 'immediate', 'exclusive'] },
}

/** Drizzle writes the values into SQL as they are, and ignores a name that it does not know. */
export function readOptions(given: unknown, parent: DatabaseScope): TransactionOptions | undefined {
  if (given === undefined) return undefined
  if (typeof given !== 'object' || given === null)
    throw new InvalidArgumentError('The options of transaction() must be an object')
  const allowed = ALLOWED[parent.dialect]
  const entries = Object.entries(given).filter(([, value]) => value !== undefined)
  for (const [name, value] of entries) {
    if (!Object.hasOwn(allowed, name)) {
      const names = Object.keys(allowed).join(', ')
      throw new InvalidArgumentError(`On ${parent.dialect}, transaction() takes { ${names} }, not "${name}"`)
    }
    if (!allowed[name]!.includes(value))
      throw new InvalidArgumentError(
        `"${name}" must be one of: ${allowed[name]!.join(', ')}; not ${inspect(value)}`,
      )
    if (parent.depth > 0 && parent.options?.[name as keyof TransactionOptions] !== value) {
      throw new InvalidArgumentError(
        `A transaction inside another is a savepoint, which cannot change "${name}": set it on the outermost one`,
      )
    }
  }
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}
