import type { Field, ObjectShape } from '../../../schema/shape/shape.js'
import { literalsOf } from '../../../schema/shape/union.js'
import type { Sent } from './brackets.js'
import { textParser } from './parse-text.js'

/**
 * The objects of a union by which the keys are read. `value=5` is a number for `{ by: 'age'; value: int }`, and text
 * for `{ by: 'name'; value: string }`. Validation still chooses the member.
 */
export function membersMeant(objects: ObjectShape[], sent: Map<string, Sent>): ObjectShape[] {
  if (objects.length === 1) return objects
  const tests = [hasTagsSent, hasRequiredFields, declaresAllKeys]
  let members = objects
  for (const test of tests) {
    const passing = members.filter((member) => test(member, sent))
    if (passing.length > 0) members = passing
  }
  return members
}

function hasTagsSent({ fields }: ObjectShape, sent: Map<string, Sent>): boolean {
  return fields.every((field) => takesAsTag(field, sent.get(field.name)?.plain))
}

function takesAsTag({ shape }: Field, text: unknown): boolean {
  if (typeof text !== 'string' || text === '') return true
  const tags: unknown[] | undefined = literalsOf(shape)
  return !tags || tags.includes(textParser(shape)(text))
}

function hasRequiredFields({ fields }: ObjectShape, sent: Map<string, Sent>): boolean {
  return fields.every(({ name, absent }) => absent !== 'required' || sent.has(name))
}

function declaresAllKeys({ fields, rest }: ObjectShape, sent: Map<string, Sent>): boolean {
  return rest !== undefined || fields.filter(({ name }) => sent.has(name)).length === sent.size
}
