import type { Direction } from '../../schema/shape/shape.js'
import type { Difference } from '../inclusion/difference.js'

/** A difference as a change from the old document to the new. `sentIsOld` says which of them was the sender. */
export function describeDifference(difference: Difference, direction: Direction, sentIsOld: boolean): string {
  switch (difference.kind) {
    case 'rule': {
      const { rule, sent, taken } = difference
      return sentIsOld ? describeRule(rule, sent, taken) : describeRule(rule, taken, sent)
    }
    case 'type': {
      const { sent, taken } = difference
      return sentIsOld ? `It was ${sent}, and is now ${taken}.` : `It was ${taken}, and is now ${sent}.`
    }
    case 'member':
      return `It can ${sentIsOld ? 'no longer' : 'now'} be ${difference.member}.`
    case 'optional':
      if (direction === 'input') return sentIsOld ? 'It is now required.' : 'It is now optional.'
      return sentIsOld ? 'It is now always sent.' : 'It may now be left out.'
    case 'missing':
      if (!difference.isCertain)
        return 'Only one document lists it, but a conditional keyword may provide for it.'
      if (!sentIsOld)
        return direction === 'input' ? 'A request may now come without it.' : 'It is no longer sent.'
      return direction === 'input' ? 'It is new, and required.' : 'It is new.'
    case 'otherKeys':
      return `Keys that are not listed by name may ${sentIsOld ? 'now' : 'no longer'} be sent.`
    case 'undeclared':
      return sentIsOld ? 'It is no longer read: the server drops or refuses it.' : 'It is new, and optional.'
    case 'closed':
      return `It ${sentIsOld ? 'now' : 'no longer'} refuses fields that it does not declare.`
    case 'keyword':
      if (difference.keyword === 'oneOf')
        return 'Its oneOf differs, and a value may fit more than one member.'
      return `The keyword "${difference.keyword}" differs, and its meaning is not compared.`
    case 'tooLarge':
      return 'Its unions have too many combinations to compare.'
  }
}

function describeRule(rule: string, before: string | undefined, after: string | undefined): string {
  if (before === undefined) return `It had no ${rule}, and now has ${after}.`
  if (after === undefined) return `Its ${rule} was ${before}, and it now has none.`
  return `Its ${rule} was ${before}, and is now ${after}.`
}
