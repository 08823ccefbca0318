import { checkerFor, type InputResult } from '../../codec/input/input-checker.js'
import { issueAt } from '../../codec/input/issues.js'
import type { PlannedBody } from '../../routing/inputs/inputs.js'
import { formObject } from '../../routing/inputs/text-forms.js'
import { fieldMessage } from '../../rules/default-messages.js'
import { isAsync } from '../../schema/shape/reachable.js'
import { validationFailed } from './request-error.js'
import { andThen, type PartResult, type RequestPart } from './request-parts.js'

/** Fastify gives a validator null for a missing body. So for a body that is the JSON `null`, the parser gives this. */
export const jsonNull = Symbol('null')

export function bodyPart({
  shape,
  absent,
  raw: rawForm,
}: Pick<PlannedBody, 'shape' | 'absent' | 'raw'>): RequestPart {
  // Bytes and streams are not parsed, so there is nothing to check but that they were sent.
  const checker = checkerFor(rawForm ? { kind: 'unknown' } : shape)
  const declares = (name: string): boolean => formObject(shape).fields.some((field) => field.name === name)
  return {
    schema: checker.schema,
    isAsync: isAsync(shape),
    declares: rawForm ? undefined : declares,
    validate(body) {
      if (body === null && absent !== 'empty') return resultWithoutBody(absent)
      if (rawForm) return { value: body }
      return andThen(checker.read(jsonOf(body), 'body'), toPartResult)
    },
  }
}

function resultWithoutBody(absent: Exclude<PlannedBody['absent'], 'empty'>): PartResult {
  if (absent === 'null') return { value: null }
  if (absent === 'omit') return { value: undefined }
  return { error: validationFailed([issueAt([], fieldMessage('required'), 'body')]) }
}

/**
 * A body that is made of optional parameters may be missing.
 * It is then read as `{}`, so that they get their defaults.
 */
function jsonOf(body: unknown): unknown {
  if (body === jsonNull) return null
  return body ?? {}
}

function toPartResult(result: InputResult): PartResult {
  if ('value' in result) return result
  return { error: validationFailed(result.issues) }
}
