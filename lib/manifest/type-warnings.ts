import type { AnswerWarning } from './answer-node.js'
import type { SpreadInstance } from './manifest.js'
import type { TypeWarning, FieldNode } from './type-node.js'

/**
 * The type reader gives this warning.
 * For a class with only getters, start-up does, since a decorator may mark one to be sent.
 */
export function emptyTypeWarning(name: string): TypeWarning {
  return {
    code: 'EMPTY_TYPE',
    problem: `${name} has no public fields, so it is always {} in JSON.`,
    fix: 'Declare its data as public fields. To send a getter, mark it with @ReadOnly(), or add toJSON().',
  }
}

/** What is said of a field that responses leave out, since it may be write-only. */
export function writeOnlyNameWarnings({ name, namesake }: FieldNode): TypeWarning[] {
  if (!namesake) return []
  const problem = `it may be the write-only field of ${namesake}, and its type does not tell, so it is left out.`
  const fix = `Do not select it or, if it is meant, name it in an object of your own: { ${name}: row.${name} }.`
  return [{ code: 'UNREAD_RULE', only: 'output', problem, fix }]
}

/** The type reader gives this warning where the type shows the `toJSON`, and start-up does where it does not. */
export function bypassedToJsonWarning(className: string, { at, field }: SpreadInstance): AnswerWarning {
  const example = field === undefined ? '' : `, such as "${field}"`
  return {
    code: 'BYPASSED_TO_JSON',
    problem: `the copy of a ${className} at ${at} has no toJSON(), so it sends the fields that this method may keep back${example}.`,
    fix: 'Copy the result of toJSON(), or name the fields to send.',
  }
}
