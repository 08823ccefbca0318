import { fieldMessage, formatMessage } from '../../../rules/default-messages.js'
import type { Literal } from '../../../schema/shape/shape.js'
import type { IssueMessage } from '../issues.js'

/**
 * For a scalar that breaks a rule of each member, as `"x"` does in `Mail | Uuid | 'none'`. No member is closer than
 * another, so it says what each one wants. `messages` has one for each member that is no literal.
 */
export function scalarMessage(messages: IssueMessage[], literals: Literal[]): IssueMessage {
  const joined = messages.length === 1 ? messages[0]! : eitherOf(messages)
  // An empty text could not be seen in the list.
  const domain = [...new Set(literals)].filter((literal) => literal !== '')
  if (domain.length === 0) return joined
  const text = (field: string): string => formatMessage('orOneOf', { field, message: joined(field), domain })
  return Object.assign(text, { key: 'orOneOf' as const, values: { domain } })
}

/** Beyond this many, the line would be too long to read. */
const mostAlternatives = 4

function eitherOf(messages: IssueMessage[]): IssueMessage {
  if (messages.length > mostAlternatives) return fieldMessage('union')
  const text = (field: string): string => {
    const texts = [...new Set(messages.map((message) => message(field)))]
    return texts.reduceRight((rest, message) => formatMessage('either', { field, message, other: rest }))
  }
  return Object.assign(text, { key: 'either' as const })
}
