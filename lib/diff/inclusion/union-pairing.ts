import type { Alternative, FlatSchema } from '../schema/alternative.js'
import { keysOf } from '../schema/objects.js'
import { indexOf } from '../schema/overlap.js'
import { outlineOf } from './describe-values.js'
import type { InclusionContext } from './difference.js'
import { areNamesakes, areWrittenAlike } from './pair-members.js'

/** A schema that takes values, and which of the sender's members each of its own is the counterpart of. */
export class UnionPairing {
  readonly #senders: Map<Alternative, Alternative>

  constructor(
    readonly schema: FlatSchema,
    pairs: Map<Alternative, Alternative>,
    readonly context: InclusionContext,
  ) {
    this.#senders = new Map([...pairs].map(([sent, taken]) => [taken, sent]))
  }

  /** The members that may take `sent`. To leave one out can cost a false alarm, but never hides a break. */
  candidatesFor(sent: Alternative, counterpart?: Alternative): Alternative[] {
    const overlapping = indexOf(this.schema).overlapping(sent)
    return overlapping.filter((other) => other === counterpart || this.#mayStandIn(other, sent, counterpart))
  }

  #mayStandIn(other: Alternative, sent: Alternative, counterpart?: Alternative): boolean {
    // Components that keep their names are not tried against each other. For n linked types, that would cost n².
    const bothKeepNames = counterpart && this.#keepsItsName(counterpart) && this.#keepsItsName(other)
    if (bothKeepNames && !areNamesakes(sent, other)) return false
    const isComposite = sent.type === 'object' || sent.type === 'array'
    if (sent.reader.direction === 'input' || !isComposite) return true
    // Whatever becomes of `User` in `User | Json`, it is valid as `Json`. Its readers break all the same.
    if (counterpart && this.#servesAnother(other, sent)) return false
    return sent.type === 'array' || !fitsOnlyByIgnoring(sent, other, counterpart)
  }

  /** Members that look alike may have been paired wrongly, unless the two of a pair are written the same. */
  #servesAnother(other: Alternative, sent: Alternative): boolean {
    const sender = this.#senders.get(other)
    if (!sender) return false
    return outlineOf(other) !== outlineOf(sent) || areWrittenAlike(sender, other, this.context)
  }

  #keepsItsName(taken: Alternative): boolean {
    const sent = this.#senders.get(taken)
    return sent !== undefined && areNamesakes(sent, taken)
  }
}

/**
 * Whether `other` would take a response only by ignoring what matters in it. `{ b?: int }` takes `{ a: 1 }`, yet a
 * client of `{ a: string } | { b?: int }` expects text in `a`. And to a client that knows no `a`, that is a new member.
 */
function fitsOnlyByIgnoring(sent: Alternative, other: Alternative, counterpart?: Alternative): boolean {
  const names = keysOf(sent).names.filter((name) => keysOf(sent).key(name).mayBePresent)
  const ignored = names.filter((name) => !keysOf(other).key(name).isDeclared)
  if (counterpart) return ignored.some((name) => keysOf(counterpart).key(name).isNamed)
  return names.length > 0 && ignored.length === names.length
}
