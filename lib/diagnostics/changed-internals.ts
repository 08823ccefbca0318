import type { Warning } from './warnings.js'

/**
 * For a check at start-up which finds that another package's private part is not as we know it.
 * `part` names that part, and `consequence` says what is refused or missing because of it.
 */
export function changedInternals(library: string, part: string, consequence: string): Warning {
  return {
    code: 'CHANGED_INTERNALS',
    place: library,
    problem: `this release cannot reach ${part}, so ${consequence}.`,
    fix: 'Upgrade fastify-phalcon-openapi, or go back to the version of that package which you had before.',
  }
}
