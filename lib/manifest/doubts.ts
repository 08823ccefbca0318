import type { Doubt } from './type-node.js'

/** The reader sees it of most types. Only start-up knows whether a getter's decorator marks it. */
export function emptyType(name: string): Doubt {
  return {
    code: 'EMPTY_TYPE',
    problem: `${name} has no public fields, so it is always {} in JSON.`,
    fix: 'Declare its data as public fields. To send a getter, mark it with @ReadOnly(), or add toJSON().',
  }
}
