import { fieldMessage } from '../../../rules/default-messages.js'
import { type Container, shapeOfPart, shapesOfPart } from '../../../schema/shape/follow-value.js'
import { fieldOfKey } from '../../../schema/shape/key-shapes.js'
import type { Shape } from '../../../schema/shape/shape.js'
import { tagLiteralsOf, tagsOf, takesKey } from '../../../schema/shape/union-tags.js'
import { unionOf } from '../../../schema/shape/union.js'
import type { IssueMessage } from '../issues.js'
import { noMemberMessage } from '../own-issues.js'

export interface TagIssue {
  name: string
  message: IssueMessage
}

/**
 * The tag that an invalid value lacks or has misspelt. Without it no member is known, so it is the only issue.
 * Each tag is judged among the members that the earlier tags have left. `closest` is the member that came closest,
 * and `rivals` are what other members of an outer union take in this place.
 */
export function findTagIssue(
  members: Shape[],
  value: Container,
  closest: Shape | undefined,
  rivals: Shape[],
): TagIssue | undefined {
  const { discriminator, tags } = tagsOf(members)
  let remaining = members
  for (const { name, literals } of tags) {
    const isDiscriminator = name === discriminator?.name
    if (!Object.hasOwn(value, name)) {
      const isNeeded = remaining.every((member) => requires(member, name)) && differIn(remaining, name)
      if (isDiscriminator || isNeeded) return { name, message: fieldMessage('required') }
      continue
    }
    const takers = remaining.filter((member) => takesKey(member, name, value[name]))
    if (takers.length > 0) {
      if (literals.has(value[name])) remaining = takers
      continue
    }
    const isAboutOtherMembers = closest !== undefined && !shapeOfPart(closest, name)
    if (isAboutOtherMembers || !differIn(remaining, name)) continue
    return { name, message: wrongTagMessage(shapesOfPart([...remaining, ...rivals], name), value[name]) }
  }
  return undefined
}

function requires(member: Shape, name: string): boolean {
  return member.kind === 'object' && fieldOfKey(member, name)?.absent === 'required'
}

/** Whether the members that declare a key have different literals for it. */
function differIn(members: Shape[], name: string): boolean {
  const lists = shapesOfPart(members, name).map((shape) => JSON.stringify(tagLiteralsOf(shape).toSorted()))
  return new Set(lists).size > 1
}

function wrongTagMessage(shapes: Shape[], tag: unknown): IssueMessage {
  const lists = shapes.map(tagLiteralsOf)
  const takesOtherValues = lists.some((literals) => literals.length === 0)
  if (takesOtherValues) return noMemberMessage(unionOf(shapes), tag)
  return fieldMessage('oneOf', { domain: [...new Set(lists.flat())] })
}
